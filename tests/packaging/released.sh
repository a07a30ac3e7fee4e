#!/usr/bin/env bash
# Usage: released.sh COMMIT
# That release's examples, unchanged, build against this library and print what they printed.
source tests/packaging/common.sh

release=$1
build=$(cd "$checkout" && realpath "${BUILD:?}")
CARGO_TARGET_DIR=$(cd "$checkout" && realpath "$CARGO_TARGET_DIR")/released-$release
old=$scratch/release
mkdir "$old"
git -C "$checkout" archive "$release" | tar -x -C "$old" || fail "this needs the history, back to $release"
install_copy prefix

released_example() {
    checkout=$old example "$1"
}

# --- C: compiled again, and as binaries made with the released header

quietly make -C "$old" BUILD=build CARGO_TARGET_DIR=target libs build/{audit,quickstart,trace}
mkdir compiled binary
for program in audit quickstart trace; do
    # A program is one file, or a folder of them.
    files=("$old/examples-c/$program.c")
    [[ -f ${files[0]} ]] || files=("$old/examples-c/$program"/*.c)
    compile_c -pthread -I"$prefix/include" "${files[@]}" "$prefix/lib/libtwosided.a" -o compiled/$program
    compile_c -pthread -I"$old/include" "${files[@]}" -L"$prefix/lib" -ltwosided -o binary/$program
done
for folder in compiled binary; do
    (cd "$old" && LD_LIBRARY_PATH=$prefix/lib quietly bash tests/c/run_examples.sh build "$scratch/$folder")
done
# firmware INCLUDE-FOLDER LIBRARY-FOLDER
firmware() {
    compile_c -I"$1" -I"$old/examples-c/firmware" "$old"/examples-c/firmware/{main,console}.c \
        "$old/tests/cross/hosted.c" "$2/libtwosided.a" -o firmware
    ./firmware
}
expected=$(firmware "$old/include" "$old/build")
same "$expected" "$(firmware "$prefix/include" "$prefix/lib")"
passed "C"

# --- C++: the manual's examples, and the release's own tests

# run_cpp SOURCE
run_cpp() {
    compile_cpp -I"$prefix/include" "$1" "$prefix/lib/libtwosided.a" -o program
    ./program
}
for name in main schools fixed; do
    # The first release had no lattice, and so no such example.
    [[ $name != schools || -f $old/include/twosided/lattice.hpp ]] || continue
    checkout=$old save_example $name.cpp
    printed=$(run_cpp $name.cpp)
    [[ $name == fixed ]] || same "$(released_example $name.txt)" "$printed"
done
for test in "$old"/tests/packaging/cpp/*.cpp; do
    run_cpp "$test"
done
passed "C++"

# --- JavaScript

cp -r "$build/wasm" wasm
cp "$old/bindings/wasm/example.mjs" wasm
same "$(released_example example.txt)" "$(node wasm/example.mjs)"
if [[ -f $old/tests/cross/wasm-markets.test.mjs ]]; then
    BUILD=$build quietly node --test "$old/tests/cross/wasm-markets.test.mjs"
fi
passed "JavaScript"

# --- Python: the manual's examples, the sweep, and the release's tests of its public names

python=$build/python/venv/bin/python
tests=("$old"/bindings/python/tests/{test_docs.py::test_examples,test_dask.py})
for name in analysis lattice manipulation quotas; do
    [[ ! -f $old/bindings/python/tests/test_$name.py ]] || tests+=("$old/bindings/python/tests/test_$name.py")
done
quietly "$python" -m pytest -q -p no:cacheprovider "${tests[@]}"
passed "Python"

# --- The command: the release's own, beside today's

if [[ -d $old/bindings/python/src/twosided/cli ]]; then
    cp "$old/build/libtwosided.so" "$old/bindings/python/src/twosided"
    quietly "$python" "$sources/released_command.py" "$old"
    passed "the command"
fi

# --- Rust: the experiments as a dependent's program, and the examples in the crate's comments

mkdir rust
cd rust
cp "$old/Cargo.lock" .
find "$old/src" -name '*.rs' -exec cat {} + |
    sed -nE -e "/#\[doc = include_str/r $(find "$old/src" -name doc_market.txt)" -e 's|^ *//[/!] ?||p' |
    awk '/^```/ { print; code = !code; next } code' > examples.md
echo '#![doc = include_str!("examples.md")]' > lib.rs
cat > Cargo.toml << END
[package]
name = "dependent"
edition = "2024"

[lib]
path = "lib.rs"

[[bin]]
name = "experiments"
path = "$old/examples/experiments/main.rs"

[profile.dev]
debug = false

[profile.dev.package.twosided]
opt-level = 2

[dependencies]
twosided = { version = "0.1", path = "$checkout" }
$(grep -E '^(clap|csv|indicatif|plotters|rayon) =' "$old/Cargo.toml" | sed 's/, optional = true//')
END
cargo_quietly() {
    # shellcheck disable=SC2086
    quietly $CARGO "$@"
}
cargo_quietly test --doc
grep -qE 'test result: ok\. [1-9]' "$scratch/output" || fail "no example ran: $(cat "$scratch/output")"

few=(--samples 200 --large-samples 8 --search-samples 400 --max-n 20)
[[ ! -f $old/examples/experiments/schools.rs ]] || few+=(--school-samples 20 --max-proposers 1000)
cargo_quietly run -- "${few[@]}" --out new
sed -i "s|path = \"$checkout\"|path = \"$old\"|" Cargo.toml
cargo_quietly run -- "${few[@]}" --out old
diff -r old new
passed "Rust"
