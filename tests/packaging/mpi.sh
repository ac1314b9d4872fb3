#!/bin/sh
# The parallel quickstart links with mpicc and pkg-config's flags, and runs. Usage: mpi.sh LAUNCHER
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
need mpicc
install_build

for kind in shared static; do
  "link_$kind" mpicc "$SOURCE_DIR/examples/quickstart-mpi.c" "$kind"
  run_quickstart "$1" -n 2 "./$kind"
done
