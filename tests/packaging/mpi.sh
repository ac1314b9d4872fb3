#!/bin/sh
# The parallel quickstart links with mpicc and pkg-config's flags, and runs. Usage: mpi.sh LAUNCHER
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
need mpicc
install_build

# The static library needs the OpenMP of the compiler that built it, which may be the wrapper itself.
case $CC in
  *mpicc*) ;;
  *) export OMPI_CC="$CC" MPICH_CC="$CC" ;;
esac
for kind in shared static; do
  "link_$kind" mpicc "$SOURCE_DIR/examples/quickstart-mpi.c" "$kind"
  run_quickstart "$1" -n 2 "./$kind"
done
