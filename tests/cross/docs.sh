#!/usr/bin/env bash
# Runs the examples of the section on embedding, as they stand on the page.

# shellcheck source=../packaging/common.sh
source tests/packaging/common.sh

# The examples run with another home, where rustup would not find its toolchains.
export RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup} CARGO_HOME=${CARGO_HOME:-$HOME/.cargo}

# A stand-in for the checkout, which shares its build folder.
mkdir checkout
cd checkout
ln -s "$checkout"/* .
ln -sfn "$BUILD" build
expected=$(cat build/cross/host/firmware-64.txt)
unset BUILD

run_example cross-lib.sh
run_example firmware.sh
same "$expected" "$(cat "$scratch/output")"
passed "the page's firmware gives the host's answers"

same "$(cat bindings/wasm/example.mjs)" "$(example example.mjs)"
run_example wasm.sh
same "$(example example.txt)" "$(tail -n 2 "$scratch/output")"
passed "the page's JavaScript prints what the page says"

refused "'no-such-ld' was not found" make cross-lib CROSS_TARGET=riscv32i-unknown-none-elf CROSS_PREFIX=no-such-
refused "rustup target add thumbv7m-none-eabi" \
    make cross-lib CROSS_TARGET=thumbv7m-none-eabi CROSS_RUST=debian DEBIAN_RUST=/nowhere
passed "a missing tool is named"
