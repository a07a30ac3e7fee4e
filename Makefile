# `make` builds the libraries and the audit program into build/.
# The other targets are in mk/, a file to a job.

CARGO ?= cargo
READELF ?= readelf
# Another platform builds in a folder of its own. Tools and wheels are common to all.
ifeq ($(origin TARGET),command line)
BUILD ?= build/$(TARGET)
COMMON ?= build
else
BUILD ?= build
COMMON ?= $(BUILD)
endif
TOOLS := $(COMMON)/tools
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR

CFLAGS ?= -O2
C_WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
# The interface only grows, so this number stays.
ABI := 0

# With the same features everywhere, the tests share one build of the kernel.
CARGO_TEST = $(CARGO) test --locked --features capi

.DELETE_ON_ERROR:
.PHONY: all libs header test test-slow test-rust test-slow-rust lint lint-rust clean

all: libs

# The others use what these define.
FIRST := mk/platform.mk mk/tools.mk mk/library.mk
include $(FIRST) $(filter-out $(FIRST),$(sort $(wildcard mk/*.mk)))

header:
	touch build.rs
	TWOSIDED_HEADER_PATH=$(CURDIR)/include/twosided.h $(CARGO) check --features header
	$(PYTHON) bindings/declare.py

# Files in mk/ add their own prerequisites to these three.
test: test-rust
test-slow: test-slow-rust
lint: lint-rust

test-rust:
	$(CARGO_TEST)

# Every test, optimised: also the ignored ones, and those that need cbindgen or the experiments.
# Unlike `--tests`, the pattern takes in those that Cargo.toml marks `test = false`.
test-slow-rust:
	TWOSIDED_BUILD=$(BUILD) $(CARGO_TEST) --profile slow --features header,tools --lib --test '*' -- --include-ignored

lint-rust:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --all-targets --features capi,header,tools -- -D warnings
	$(CARGO) clippy --locked --no-default-features -- -D warnings
	$(CARGO) clippy --locked --profile clib --no-default-features --features no-panic-check -- -D warnings
	RUSTDOCFLAGS=-Dwarnings $(CARGO) doc --locked --no-deps

clean:
	rm -rf $(BUILD) $(CARGO_TARGET_DIR)
