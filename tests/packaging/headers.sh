#!/bin/sh
# Each installed header compiles alone as C11 and as C++, and only mpi.h draws in another library's.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
install_build

strict="-Wall -Wextra -Wconversion -Werror -pedantic -fsyntax-only -I$includedir"
for header in "$includedir"/sapphire/*.h; do
  name=${header##*/}
  printf '#include <sapphire/%s>\n' "$name" "$name" >alone.c
  foreign=
  if [ "$name" = mpi.h ]; then
    # MPI's own header need not pass these warnings, and need not be installed.
    mkdir -p stub && echo 'typedef int MPI_Comm;' >stub/mpi.h
    foreign=-Istub
  elif grep '# *include' "$header" | grep -v '<sapphire/[a-z]*\.h>\|<std[a-z]*\.h>' ||
    grep '# *include <sapphire/mpi\.h>' "$header"; then
    fail "$name includes more than the C library and our serial headers"
  fi
  # shellcheck disable=SC2086 # one word per flag
  {
    $CC -std=c11 -Wstrict-prototypes $strict $foreign alone.c
    $CXX -std=c++11 $strict $foreign -xc++ alone.c
  }
done
