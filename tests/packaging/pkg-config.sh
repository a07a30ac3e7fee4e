#!/usr/bin/env bash
# C programs built against an installed copy with pkg-config.
source tests/packaging/common.sh

install_copy "Kim's #1 prefix"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
same "$VERSION" "$(pkg-config --modversion twosided)"

eval "LD_LIBRARY_PATH=\$prefix/lib run_c match.c $(pkg-config --cflags --libs twosided)"
linked_as shared program
eval "run_c match.c -static $(pkg-config --static --cflags --libs twosided)"
linked_as static program
passed "shared and static, under a prefix with spaces"

pkg-config --exists "twosided >= 0.1"
passed "a requirement of 0.1 takes this release"

mv "$prefix" "moved tree"
PKG_CONFIG_PATH="$scratch/moved tree/lib/pkgconfig"
eval "run_c match.c -static $(pkg-config --define-prefix --static --cflags --libs twosided)"
passed "a moved tree"

(cd "$checkout" && run_example install.sh)
cp -R "$checkout/examples-c/audit" audit-source
run_example pkg-config.sh
linked_as shared audit
linked_as static audit-static
printf '%s\n' '3 2' '1 1 2' '2 1 2' '3 1' '1 2 3 1' '2 1 2' > market.txt
for program in audit audit-static; do
    same $'1 2\n2 1\n3 -' "$("./$program" --matching market.txt)"
done
passed "the audit program alone, by the page's commands"
