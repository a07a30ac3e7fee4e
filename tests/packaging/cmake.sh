#!/usr/bin/env bash
# CMake projects that find an installed copy, or fetch and build the sources.
source tests/packaging/common.sh

# Makes a folder with the page's project in it, and a C program for each named target.
enter_project() {
    mkdir "$scratch/$1"
    cd "$scratch/$1"
    save_example main.cpp
    cp "$sources/match.c" .
    example find-package.cmake > CMakeLists.txt
    cat >> CMakeLists.txt << 'END'
enable_language(C)
foreach(kind static shared)
  add_executable(${kind} match.c)
  target_link_libraries(${kind} PRIVATE twosided::${kind})
endforeach()
END
}

# check_programs static|shared: how the page's example should be linked.
check_programs() {
    same "$(example main.txt)" "$(build/example)"
    linked_as "$1" build/example
    for kind in static shared; do
        "build/$kind"
        linked_as $kind "build/$kind"
    done
}

install_copy .local
enter_project found
run_example cmake.sh
check_programs static
passed "find_package, by the page's commands"

mv "$prefix" "$scratch/moved tree"
quietly cmake -B build -Utwosided_DIR -DCMAKE_PREFIX_PATH="$scratch/moved tree" -DBUILD_SHARED_LIBS=ON
quietly cmake --build build
check_programs shared
passed "a moved tree with a space in its path, and BUILD_SHARED_LIBS"

# request ARGUMENTS [EARLIER-LINE]. Asks twice, as a project and its subproject would.
request() {
    mkdir -p request
    printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(request NONE)' "${2:-}" \
        "find_package(twosided $1 REQUIRED)"{,} > request/CMakeLists.txt
    cmake -S request -B request/build -Utwosided_DIR -DCMAKE_PREFIX_PATH="$scratch/moved tree"
}
for wanted in "" 0.0.1 0.1 0.1.0 "$VERSION EXACT"; do
    quietly request "$wanted"
done
for wanted in 999 "0.0.1 EXACT"; do
    refused "version: $VERSION" request "$wanted"
done
passed "version requests"

quietly request "COMPONENTS static shared OPTIONAL_COMPONENTS python"
refused "no component 'python'" request "COMPONENTS static python"
passed "components"

bits=$(getconf LONG_BIT)
quietly request "" "set(CMAKE_SIZEOF_VOID_P $((bits / 8)))"
refused "($bits-bit elf)" request "" "set(CMAKE_SIZEOF_VOID_P $((12 - bits / 8)))"
refused "($bits-bit elf)" request "" "set(WIN32 TRUE)"
passed "a project with other pointers, or for another system, is refused"

refused "MinGW-w64" request "" "set(MSVC TRUE)"
refused "MinGW-w64" request "" "set(CMAKE_CXX_SIMULATE_ID MSVC)"
quietly request "" $'set(MSVC TRUE)\nset(TWOSIDED_ALLOW_MSVC TRUE)'
passed "a project that uses MSVC is told why it cannot have MinGW's libraries"

# found_in LIBRARY-FOLDER
found_in() {
    quietly cmake -B build -Dtwosided_DIR="$1/cmake/twosided"
    quietly cmake --build build --target static shared
    build/static
    build/shared
}
quietly checkout_make install PREFIX="$scratch/deep" LIBDIR=lib/a/b INCLUDEDIR=headers
mv "$scratch/deep" "$scratch/deep and moved"
found_in "$scratch/deep and moved/lib/a/b"
quietly checkout_make install PREFIX="$scratch/Kim's headers" LIBDIR="$scratch/outside"
found_in "$scratch/outside"
passed "LIBDIR, inside a moved prefix and outside the prefix"

# A repository of the working tree as it is now, committed or not.
repository=$scratch/repository
snapshot() {
    git -C "$checkout" --git-dir="$repository/.git" --work-tree=. \
        -c user.name=test -c user.email= -c commit.gpgsign=false -c core.hooksPath= "$@"
}
git init --quiet --initial-branch=main --template= "$repository"
mkdir "$repository/.git/info"
printf '/%s\n' "${BUILD#"$checkout/"}" "${CARGO_TARGET_DIR#"$checkout/"}" > "$repository/.git/info/exclude"
snapshot add --all
snapshot commit --quiet --message "The working tree"

enter_project "fetching project"
example fetch-content.cmake | sed "s|/path/to/twosided|$repository|" > fetch.cmake
sed -i -e '/^find_package/r fetch.cmake' -e '/^find_package/d' CMakeLists.txt
echo '[workspace]' > Cargo.toml
quietly cmake -B build
quietly cmake --build build
check_programs static
same "" "$(git -C build/_deps/twosided-src status --porcelain --ignored)"
passed "FetchContent from a git URL, inside a cargo workspace, leaving the sources clean"

mv build/_deps/twosided-src "$scratch/source tree"
cd "$scratch/source tree"
quietly cmake -B "own build" -DCMAKE_INSTALL_LIBDIR=lib64
quietly cmake --build "own build"
quietly cmake --install "own build" --prefix "$scratch/by cmake"
run_c match.c -I"$scratch/by cmake/include" "$scratch/by cmake/lib64/libtwosided.a"
passed "cmake --install, from a build folder with a space in its name"

refused "would overwrite" cmake .
cmp Makefile "$checkout/Makefile"
passed "a build in the source folder is refused"
