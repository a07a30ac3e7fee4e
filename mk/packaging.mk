# Tests of what users install and link, each run in a temporary folder; and shellcheck.

PACKAGING_BUILD := $(BUILD)/packaging
PACKAGING_TESTS := $(addprefix test-packaging-,symbols install pkg-config cargo-target cmake cpp rust)

.PHONY: test-packaging $(PACKAGING_TESTS) lint-packaging lint-shell

test: $(addprefix test-packaging-,symbols install pkg-config)
test-slow: $(addprefix test-packaging-,cargo-target cmake cpp rust)
lint: lint-packaging lint-shell

test-packaging: $(PACKAGING_TESTS)

PACKAGING_TEST = BUILD='$(BUILD)' COMMON='$(COMMON)' CARGO='$(CARGO)' CXX='$(CXX)' READELF='$(READELF)' \
	C_WARNINGS='$(C_WARNINGS)' VERSION=$(VERSION) ABI=$(ABI) SONAME=$(SONAME) \
	PATH="$$PATH:$(abspath $(TOOLS))/cmake/bin"

$(PACKAGING_TESTS): test-packaging-%: all
	CC='$(CC)' $(PACKAGING_TEST) bash tests/packaging/$*.sh

# The examples of each release, against this library.
RELEASED_TESTS := $(addprefix test-released-,c226bad 7a7141d)

.PHONY: test-released $(RELEASED_TESTS)
test-released: $(RELEASED_TESTS)
$(RELEASED_TESTS): test-released-%: libs wasm $(BUILD)/python/wheel.stamp
	CC='$(CC)' $(PACKAGING_TEST) bash tests/packaging/released.sh $*

# These need the cross compilers and emulators of .ci/install.
PLATFORM_TESTS := $(addprefix test-platform-,$(OTHER_PLATFORMS))

.PHONY: test-platforms $(PLATFORM_TESTS)

test-platforms: $(PLATFORM_TESTS)
test-platform-$(ARM_LINUX): $(BUILD)/python/wheel.stamp

$(PLATFORM_TESTS): test-platform-%: all $(CROSS)/host/batch.txt
	$(MAKE) $(call options_for,$*) all wheel
	BATCH_SOURCES='$(SOURCES_batch) tests/cross/hosted.c' $(PACKAGING_TEST) bash tests/packaging/platform.sh $*

ifeq ($(shell command -v cmake),)
test-packaging-cmake $(PLATFORM_TESTS): $(TOOLS)/cmake/installed
endif

# Every script that git does not ignore: those named *.sh, and those with no suffix, as in .ci/.
lint-shell: $(TOOLS)/shellcheck/installed
	{ git grep --untracked -lz '' -- '*.sh'; \
		git grep --untracked -lzE '^#! ?/.*[/ ](ba|da)?sh\b' -- ':(exclude,glob)**/?*.*'; } \
		| sort -zu | xargs -0 $(<D)/bin/shellcheck --external-sources --source-path=SCRIPTDIR

RUST_HOST = $(shell $(RUSTC) --print host-tuple)
LINTED_KERNEL = $(PACKAGING_BUILD)/lint/$(RUST_HOST)/debug

lint-packaging:
	rustfmt --check --edition 2024 tests/packaging/*.rs
	$(CARGO) build --locked --lib --target $(RUST_HOST) --target-dir $(PACKAGING_BUILD)/lint
	for source in tests/packaging/*.rs; do \
		clippy-driver --edition 2024 --crate-type staticlib --emit metadata -C panic=abort \
			-D warnings -D clippy::undocumented_unsafe_blocks --out-dir $(PACKAGING_BUILD)/lint \
			--extern twosided=$(LINTED_KERNEL)/libtwosided.rlib \
			-L $(LINTED_KERNEL)/deps $$source || exit; \
	done
