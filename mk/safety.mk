# The C interface's own tests: the pinned ABI, the misuse suite, the checkers and the fuzzers.

SAFETY_BUILD := $(BUILD)/safety
SAFETY_EXAMPLES := audit quickstart trace
SAFETY_HEADERS := include/twosided.h $(wildcard tests/c/*.h)
SAFETY_CC = $(CC) -std=c11 $(C_WARNINGS) -O1 -g -Iinclude -pthread
MISUSE_SOURCES := $(filter-out tests/c/abi.c tests/c/guarded_heap.c,$(wildcard tests/c/*.c))

.PHONY: test-safety lint-safety check-safety check-guard-pages check-sanitizers check-valgrind
.PHONY: build-fuzz fuzz fuzz-calls fuzz-text

test: test-safety
lint: lint-safety

test-safety: $(SAFETY_BUILD)/abi $(SAFETY_BUILD)/misuse
	@for name in $$(cat $(BUILD)/exports.txt); do grep -q "$$name," tests/c/abi.c || \
		{ echo "tests/c/abi.c does not pin $$name" >&2; exit 1; }; done
	$(SAFETY_BUILD)/abi
	$(SAFETY_BUILD)/misuse

$(SAFETY_BUILD)/abi: tests/c/abi.c $(SAFETY_HEADERS) $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(SAFETY_CC) -o $@ $< -L$(BUILD) -ltwosided -Wl,-rpath,$(abspath $(BUILD))

$(SAFETY_BUILD)/misuse: $(MISUSE_SOURCES) $(SAFETY_HEADERS) $(BUILD)/libtwosided.a
	@mkdir -p $(@D)
	$(SAFETY_CC) -o $@ $(filter-out %.h,$^)

check-safety: check-guard-pages check-sanitizers check-valgrind build-fuzz

check-guard-pages check-sanitizers check-valgrind: $(addprefix $(BUILD)/,$(SAFETY_EXAMPLES))

check-guard-pages: $(addprefix $(SAFETY_BUILD)/guarded/,$(SAFETY_EXAMPLES))
	bash tests/c/run_examples.sh $(BUILD) $(SAFETY_BUILD)/guarded

$(SAFETY_BUILD)/guarded/audit: $(AUDIT_SOURCES)
$(addprefix $(SAFETY_BUILD)/guarded/,quickstart trace): $(SAFETY_BUILD)/guarded/%: examples-c/%.c

$(addprefix $(SAFETY_BUILD)/guarded/,$(SAFETY_EXAMPLES)): tests/c/guarded_heap.c tests/c/guard.c $(SAFETY_HEADERS) $(BUILD)/libtwosided.a
	@mkdir -p $(@D)
	$(SAFETY_CC) -fno-builtin -Wl,--wrap=malloc,--wrap=realloc,--wrap=free -o $@ $(filter %.c,$^) $(filter %.a,$^)

# Sanitizers are an unstable feature of rustc, which this variable allows on any toolchain.
UNSTABLE_CARGO := RUSTC_BOOTSTRAP=1 $(CARGO)
SANITIZED := $(SAFETY_BUILD)/sanitized
SANITIZED_CC = $(SAFETY_CC) -fsanitize=address,undefined -fno-sanitize-recover=all -Wl,--gc-sections

check-sanitizers: $(addprefix $(SANITIZED)/,misuse $(SAFETY_EXAMPLES))
	$(SANITIZED)/misuse
	bash tests/c/run_examples.sh $(BUILD) $(SANITIZED)

# Rust has no UBSan. Its debug assertions check overflow, alignment and `unsafe` preconditions.
$(SANITIZED)/libtwosided.a: $(KERNEL_SOURCES)
	$(CARGO_ARTIFACT) $@ env $(UNSTABLE_CARGO) rustc --locked --lib --profile clib --features clib \
		--crate-type staticlib --target-dir $(SANITIZED)/target --config profile.clib.debug-assertions=true \
		--config profile.clib.overflow-checks=true --config profile.clib.debug=1 -- -Zsanitizer=address

$(SANITIZED)/misuse: $(MISUSE_SOURCES) $(SAFETY_HEADERS) $(SANITIZED)/libtwosided.a
	$(SANITIZED_CC) -o $@ $(filter-out %.h,$^)

$(SANITIZED)/audit: $(AUDIT_SOURCES)
$(SANITIZED)/quickstart $(SANITIZED)/trace: $(SANITIZED)/%: examples-c/%.c

$(addprefix $(SANITIZED)/,$(SAFETY_EXAMPLES)): include/twosided.h $(SANITIZED)/libtwosided.a
	$(SANITIZED_CC) -o $@ $(filter %.c,$^) $(filter %.a,$^)

VALGRIND := valgrind --quiet --error-exitcode=99

check-valgrind: $(SAFETY_BUILD)/misuse
	$(VALGRIND) --leak-check=full $(SAFETY_BUILD)/misuse
	$(VALGRIND) --tool=helgrind $(SAFETY_BUILD)/misuse
	bash tests/c/run_examples.sh $(BUILD) $(BUILD) $(VALGRIND) --leak-check=full

FUZZ_CRATE := --locked --manifest-path fuzz/Cargo.toml --target-dir $(SAFETY_BUILD)/fuzz
FUZZ_SECONDS ?= 600

lint-safety:
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) clippy $(FUZZ_CRATE) -- -D warnings

build-fuzz:
	$(CARGO) build $(FUZZ_CRATE)

# Needs `cargo install cargo-fuzz`.
fuzz: fuzz-calls fuzz-text

fuzz-calls fuzz-text: fuzz-%:
	mkdir -p fuzz/corpus/$*
	$(UNSTABLE_CARGO) fuzz run $* fuzz/corpus/$* $(wildcard fuzz/seeds/$*) -- \
		-max_len=1024 -len_control=0 -max_total_time=$(FUZZ_SECONDS)
