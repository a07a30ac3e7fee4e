#!/bin/sh
# Usage: baseline.sh LIBRARY-OR-REVISION FOLDER LIBRARY-NAME
# Prints the path of the shared library to compare with. A revision is built once, in FOLDER.
set -eu

if [ -f "$1" ]; then
    printf '%s\n' "$1"
    exit
fi
if ! commit=$(git rev-parse --quiet --verify "$1^{commit}"); then
    echo "BASELINE=$1 is neither a library nor a revision of this clone. An empty BASELINE= compares with none." >&2
    exit 1
fi
tree=$2/$commit
if [ ! -f "$tree/build/$3" ]; then
    mkdir -p "$tree"
    git archive "$commit" | tar -x -C "$tree"
    MAKEFLAGS='' make -C "$tree" BUILD=build CARGO_TARGET_DIR=target "build/$3" >&2
fi
# Its Python package finds the library beside its modules.
cp "$tree/build/$3" "$tree/bindings/python/src/twosided/"
printf '%s\n' "$tree/build/$3"
