#!/usr/bin/env bash
# Usage: platform.sh TARGET, after `make all wheel` for it.
# Programs for another platform link in every documented way. Where an emulator can run
# them, they give the host's answers.
source tests/packaging/common.sh

target=$1
host_build=$(cd "$checkout" && realpath "$BUILD")
common=$(cd "$checkout" && realpath "${COMMON:?}")
built=$host_build/$target
arm_python=$common/tools/arm-python
cxx='' exe='' emulator=()

case $target in
x86_64-pc-windows-gnu)
    system=Windows cc=x86_64-w64-mingw32-gcc cxx=x86_64-w64-mingw32-g++ exe=.exe
    kind='PE32+*x86-64' tag=win_amd64 shared=twosided.dll emulator=(wine)
    # Without the overrides, a new prefix offers to download Mono and Gecko.
    export WINEPREFIX=$scratch/wine WINEDEBUG=fixme-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    unset DISPLAY
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true; wineserver --wait; rm -rf "$scratch"' EXIT
    wineserver --persistent
    # Its services would hold the first program's output open.
    wineboot --init &> /dev/null < /dev/null
    ;;
aarch64-unknown-linux-gnu)
    system=Linux cc=aarch64-linux-gnu-gcc
    kind='ELF 64-bit*aarch64' tag='*manylinux_2_17_aarch64*' shared=libtwosided.so
    emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
    ;;
*-apple-darwin)
    arch=${target%%-*}
    system=Darwin cc=$scratch/zig-cc
    kind="Mach-O 64-bit*${arch/aarch64/arm64}" tag=macosx_11_0_${arch/aarch64/arm64} shared=libtwosided.dylib
    for tool in "cc -target $arch-macos.11.0" ar ranlib; do
        printf '#!/bin/sh\nexec "%s" -m ziglang %s "$@"\n' "$common/tools/zig/bin/python" "$tool" > "zig-${tool%% *}"
    done
    chmod +x zig-*
    ;;
esac
checked=${emulator:+"run under ${emulator[0]}"}
checked=${checked:-linked}

is_for_the_target() {
    [[ $(file --brief --dereference "$1") == $kind* ]] || fail "not for $target: $(file --dereference "$1")"
}

# gives EXPECTED PROGRAM ARGUMENTS...: what it prints, and then its exit status.
gives() {
    is_for_the_target "$2$exe"
    ((${#emulator[@]})) || return 0
    local found
    found=$(outcome timeout 600 "${emulator[@]}" "$2$exe" "${@:3}" | tr -d '\r')
    # Only standard error tells a failure of the emulator from one of the program.
    [[ $found == "$1" ]] || cat "$scratch/errors" >&2
    same "$1" "$found"
}

outcome() {
    "$@" 2> "$scratch/errors" < "${input:-/dev/null}" && echo "exit 0" || echo "exit $?"
}

# --- audit

audit() {
    local expected
    expected=$(outcome "$host_build/audit" "${@:2}")
    [[ $expected == *"exit $1" ]] || fail "audit ${*:2} on the host: $expected"
    gives "$expected" "$built/audit" "${@:2}"
}

# Wide ids, ties and seats, with Windows' line ends.
awk 'BEGIN {
    ORS = "\r\n"
    print 400, 30
    for (id = 1; id <= 400; id++) { print id, id % 10 + 1, id * id % 7 + 11, id * 5 % 13 + 18; all = all " " id }
    for (id = 1; id <= 30; id++) print id, id % 9 + 5, "(" all ")"
}' > ties.txt
cp "$checkout"/examples-c/markets/{one-to-one,schools}.txt .
cp one-to-one.txt "Zoë's 市場.txt"
iconv -t UTF-16 one-to-one.txt > utf-16.txt

audit 0 one-to-one.txt
audit 0 --csv one-to-one.txt
audit 0 --seats --lottery 1 schools.txt
audit 0 --seats --lottery 18446744073709551615 --threads 3 ties.txt
audit 0 --seats --lottery 2 --matching ties.txt
LC_ALL=C.UTF-8 audit 0 --csv "Zoë's 市場.txt"
input=utf-16.txt audit 0 --csv -
audit 1 --seats ties.txt
audit 2 --no-such-option
passed "$target: audit, $checked"

# --- Every function, from the archive and from the wheel's library

# shellcheck disable=SC2086
python3 -m zipfile --extract "$common"/python/dist/twosided-"$VERSION"-py3-none-$tag.whl wheel
is_for_the_target "wheel/twosided/$shared"
# Under the name by which a program asks for it.
cp "wheel/twosided/$shared" "${shared/%.so/.so.$ABI}"

expected=$(cat "$host_build/cross/host/batch.txt" && echo "exit 0")
read -ra batch <<< "$BATCH_SOURCES"
for library in "$built/libtwosided.a" "wheel/twosided/$shared"; do
    "$cc" -std=c99 -O1 -I"$checkout/include" -I"$checkout/examples-c/firmware" -Wl,-rpath,"$scratch" \
        -o "batch$exe" "${batch[@]/#/$checkout/}" "$library"
    gives "$expected" ./batch
done
passed "$target: every function of the archive and of the wheel's library, $checked"

if [[ $system == Linux ]]; then
    cat > audit.py << 'END'
import twosided
market = twosided.Market.random(40, 40, seed=7)
print(market.match(), market.audit(), market.pair(0, 0))
END
    expected=$("$host_build/python/venv/bin/python" audit.py)
    libraries=$arm_python/usr/lib/aarch64-linux-gnu
    same "$expected" "$(PYTHONPATH=wheel qemu-aarch64 -L "$arm_python" \
        -E LD_LIBRARY_PATH="$libraries/blas:$libraries/lapack" "$arm_python/usr/bin/python3" audit.py)"
    passed "$target: the Python package, $checked"
fi

# --- CMake

quietly checkout_make install TARGET="$target" BUILD="$BUILD/$target" COMMON="$COMMON" PREFIX="$scratch/prefix"
toolchain=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_C_COMPILER="$cc")
[[ $system != Darwin ]] || toolchain+=(-DCMAKE_AR="$scratch/zig-ar" -DCMAKE_RANLIB="$scratch/zig-ranlib"
    -DCMAKE_INSTALL_NAME_TOOL=true -DCMAKE_SYSTEM_VERSION=20)

# project NAME LINE: a project that gets the library by that line.
project() {
    mkdir "$scratch/$1"
    cd "$scratch/$1"
    cat > CMakeLists.txt << END
cmake_minimum_required(VERSION 3.16)
project(example C)
$2
foreach(kind static shared)
  add_executable(\${kind} "$sources/match.c")
  target_link_libraries(\${kind} PRIVATE twosided::\${kind})
endforeach()
file(GENERATE OUTPUT library.txt CONTENT "\$<TARGET_FILE:twosided::shared>")
END
    quietly cmake -B build "${toolchain[@]}" -Dtwosided_DIR="$scratch/prefix/lib/cmake/twosided"
    quietly cmake --build build
    gives "exit 0" build/static
    is_for_the_target "$(cat build/library.txt)"
    WINEPATH=$(dirname "$(cat build/library.txt)") gives "exit 0" build/shared
}

project installed "find_package(twosided REQUIRED)"
project from-source "add_subdirectory(\"$checkout\" twosided)"
passed "$target: CMake, with an installed copy and from the sources, $checked"

if [[ $cxx ]]; then
    save_example main.cpp
    [[ -z $exe ]] || sed -i '1i #include <windows.h>' main.cpp
    CXX=$cxx compile_cpp -static -I"$scratch/prefix/include" main.cpp "$scratch/prefix/lib/libtwosided.a" -o "main$exe"
    gives "$(example main.txt && echo "exit 0")" ./main
    passed "$target: C++, $checked"
fi
