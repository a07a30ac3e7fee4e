# The benchmarks; see docs/performance.md.

# Picks a part, as in BENCH_ARGS="--families uniform --sizes 1000".
BENCH_ARGS ?=
# A git revision or a built shared library to compare with, or nothing. The default is the latest release.
BASELINE ?= 7a7141d

.PHONY: bench bench-docs

bench-docs: BENCH_DOCS = --docs docs
bench bench-docs: all $(BUILD)/python/wheel.stamp
	$(if $(BASELINE),baseline=$$(benches/baseline.sh '$(BASELINE)' $(BUILD)/bench/baselines $(SHARED)),baseline=) && \
	$(CARGO) bench --locked --features capi,tools --bench speed -- --build $(BUILD) --python $(PY_BIN)/python \
		$${baseline:+--baseline "$$baseline"} $(BENCH_DOCS) $(BENCH_ARGS)
