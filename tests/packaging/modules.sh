#!/bin/sh
# A program loads HDF5 and MPI only if it uses them, finds their modules wherever the library is,
# and is told when one is missing.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
install_build

link_shared "$CC" "$quickstart" quickstart
for program in ./quickstart "$BUILD_DIR/examples/closure"; do
  [ -x "$program" ] || continue
  ldd "$program" >loaded
  grep libsapphire loaded
  if grep 'libmpi\|libhdf5' loaded; then fail "$program loads MPI or HDF5"; fi
done
[ "$HAS_HDF5" = true ] || exit 0

link_shared "$CC" "$SOURCE_DIR/tests/packaging/save.c" shared
link_static "$CC" "$SOURCE_DIR/tests/packaging/save.c" static
mv "$libdir" moved
mkdir run
# The path is relative, and the program leaves this folder before it saves.
LD_LIBRARY_PATH=moved ./shared run

mkdir elsewhere
mv moved/libsapphire-hdf5-*.so elsewhere
LD_LIBRARY_PATH=moved:$PWD/elsewhere ./shared run
./static run
if LD_LIBRARY_PATH=moved ./shared run >output; then fail "it saved without the module"; fi
grep 'sapphire_state_save: cannot load the module libsapphire-hdf5-.*install it beside' output ||
  fail "the message is: $(cat output)"
