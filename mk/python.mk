# The Python package. Its tools live in a virtual environment under $(BUILD).

PY_PROJECT := bindings/python
PY_BUILD := $(abspath $(BUILD))/python
PY_BIN := $(PY_BUILD)/venv/bin
PY_PIP := $(PY_BIN)/python -m pip --quiet --disable-pip-version-check
PY_CONFIG := $(PY_PROJECT)/pyproject.toml
# The folders are listed too, so that removing a file rebuilds the wheel.
PY_SOURCES := $(PY_CONFIG) $(PY_PROJECT)/hatch_build.py \
	$(shell find $(PY_PROJECT)/src -name __pycache__ -prune -o -print)
PY_RUFF_OPTIONS := --no-cache --config $(PY_CONFIG) --config 'extend-exclude = ["$(BUILD)", "*.md"]'

.PHONY: test-python test-slow-python lint-python
test: test-python
test-slow: test-slow-python
lint: lint-python

$(BUILD)/python/tools.stamp: $(PY_PROJECT)/requirements-dev.txt
	$(PYTHON) -m venv --clear $(PY_BUILD)/venv
	$(PY_PIP) install --no-compile --requirement $<
	touch $@

# The tests run against an installed wheel.
$(BUILD)/python/wheel.stamp: $(BUILD)/python/tools.stamp $(PY_SOURCES) $(BUILD)/$(SHARED)
	$(call build_wheel,$(PY_BIN),$(PY_BUILD)/test-wheel)
	$(PY_PIP) install --force-reinstall --no-deps $(PY_BUILD)/test-wheel/*.whl
	touch $@

# The tests compare the package's random markets with this program's.
$(BUILD)/python/draw_markets: $(PY_PROJECT)/tests/draw_markets.rs $(KERNEL_SOURCES)
	$(CARGO_ARTIFACT) $@ env $(CARGO) build --locked --features capi --profile test --example draw_markets

test-python: MARKED = not slow
test-slow-python: MARKED = slow
test-slow-python: wheel sdist
test-python test-slow-python: $(BUILD)/python/wheel.stamp $(BUILD)/python/draw_markets
	TWOSIDED_DIST=$(abspath $(DIST)) TWOSIDED_DRAW_MARKETS=$(PY_BUILD)/draw_markets \
		$(PY_BIN)/python -m pytest -q -p no:cacheprovider -m '$(MARKED)' $(PY_PROJECT)/tests $(PYTEST_ARGS)

lint-python: $(BUILD)/python/tools.stamp
	$(PY_BIN)/ruff check $(PY_RUFF_OPTIONS) .
	$(PY_BIN)/ruff format --check $(PY_RUFF_OPTIONS) .
	$(PY_BIN)/mypy --config-file $(PY_CONFIG) --cache-dir $(PY_BUILD)/mypy \
		$(PY_PROJECT)/src/twosided $(PY_PROJECT)/hatch_build.py $(PY_PROJECT)/examples benches bindings/declare.py
	$(PY_BIN)/mypy --config-file $(PY_CONFIG) --cache-dir $(PY_BUILD)/mypy-windows --platform win32 \
		$(PY_PROJECT)/src/twosided $(PY_PROJECT)/hatch_build.py
