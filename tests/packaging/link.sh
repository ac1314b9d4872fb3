#!/bin/sh
# The README's driver, and a C++ program, link with pkg-config's flags, shared and static.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
install_build

awk '/^```c$/ { copy = 1; next } /^```$/ { if (copy) exit } copy' "$SOURCE_DIR/README.md" >driver.c
cmp driver.c "$quickstart"
[ "$(wc -l <driver.c)" -le 50 ] || fail "the README's driver is longer than 50 lines"

# shellcheck disable=SC2046 # one word per flag
set -- $(pkg-config --cflags sapphire)
[ "$*" = "-I$includedir" ] || fail "users get more than our own include path: $*"
if pkg-config --static --libs sapphire | grep -e ' -lmpi'; then fail "serial users must link MPI"; fi

# Naming every function finds a missing extern "C", and a library missing from Libs.private.
declared_in sapphire.h | sed 's/.*/FUNCTION(&)/' >functions.inc
cp "$SOURCE_DIR/tests/packaging/every_function.cpp" .
version=$(pkg-config --modversion sapphire)

for kind in shared static; do
  "link_$kind" "$CC" driver.c "c_$kind"
  run_quickstart "./c_$kind"
  "link_$kind" "$CXX -Wall -Werror -pedantic" every_function.cpp "cpp_$kind"
  "./cpp_$kind" >output
  grep -Fx "library $version, headers $version" output || fail "not $version: $(cat output)"
done
