#!/usr/bin/env bash
# The installed headers: each by itself, and the tests of twosided.hpp in cpp/.
source tests/packaging/common.sh

install_copy prefix
export CPATH=$prefix/include
archive=$prefix/lib/libtwosided.a

compile_c -fsyntax-only -x c - <<< '#include <twosided.h>'
compile_cpp -fsyntax-only -std=c++11 -x c++ - <<< '#include <twosided.h>'
compile_cpp -fsyntax-only -std=c++20 -x c++ - <<< '#include <twosided.hpp>'
passed "twosided.h as C99 and C++11, and twosided.hpp as C++20"

compile_cpp -fsyntax-only -x c++ - << 'END'
#include <cstddef>
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char
#include <twosided.hpp>
static_assert(min(1, 2) + max(1, 2) == 3);
END
passed "twosided.hpp beside the macros of <windows.h>, which it leaves defined"

# C++ measures a text with twosided_text_measure, which tells more than twosided_text_size.
functions() {
    cat "$@" | sed 's|//.*||' | grep -oE '\btwosided_\w+' | sort -u
}
unused=$(comm -23 <(cd "$checkout" && sort "$BUILD/exports.txt") <(functions "$prefix"/include/twosided/*.hpp))
same twosided_text_size "$unused"
passed "twosided.hpp reaches every C function"

# run_cpp SOURCE FLAGS...
run_cpp() {
    compile_cpp "$@" "$archive" -o program
    ./program
}

for flags in "-O2" "-fno-exceptions -fno-rtti" "-fsanitize=address,undefined -fno-sanitize-recover=all"; do
    for test in markets queries storage groups; do
        # shellcheck disable=SC2086
        run_cpp "$sources/cpp/$test.cpp" $flags
    done
    passed "twosided.hpp with $flags"
done

for sanitizer in address,undefined thread; do
    run_cpp "$sources/cpp/holding.cpp" -pthread -Wl,--wrap=twosided_hold_run -fsanitize=$sanitizer -fno-sanitize-recover=all
done
passed "threads that share a market hold its run without a race"

compile_cpp -fno-exceptions -c "$sources/cpp/no_heap.cpp"
compile_c no_heap.o "$archive" -o no_heap
./no_heap
ulimit -c 0
refused "twosided: line 2, column 3" ./no_heap abort
passed "the fixed types need no heap, and value() aborts with the message"

for name in main schools group; do
    save_example $name.cpp
    same "$(example $name.txt)" "$(run_cpp $name.cpp)"
done
save_example fixed.cpp
run_cpp fixed.cpp -fno-exceptions
passed "the page's examples"
