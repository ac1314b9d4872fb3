#!/bin/sh
# The release tarball builds and installs with the optional features off, and its calls say so.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
clone_checkout clone

set -- --buildtype=plain -Dwerror=true -Dhdf5=disabled -Dmpi=disabled -Dtests=disabled \
  -Dexamples=disabled -Dsundials_prefix="$SUNDIALS_PREFIX"
meson setup clone/build clone "$@"
meson dist -C clone/build --no-tests --formats gztar
mkdir source
tar -xf clone/build/meson-dist/libsapphire-*.tar.gz -C source --strip-components=1
rm -rf clone

meson setup source/build source --prefix="$scratch/prefix" "$@"
meson compile -C source/build -j 1
meson install -C source/build --quiet
mv source/examples/quickstart.c .
rm -rf source
use_installation "$scratch/prefix"

check_exports
if readelf -d "$libdir"/libsapphire*.so | grep 'NEEDED.*\(libmpi\|libhdf5\)'; then
  fail "a feature that is off is still linked"
fi
link_shared "$CC" quickstart.c quickstart
run_quickstart ./quickstart
link_static "$CC" "$SOURCE_DIR/tests/packaging/features_off.c" serial
./serial
if command -v mpicc >/dev/null; then
  link_shared "mpicc -DWITH_MPI_HEADER" "$SOURCE_DIR/tests/packaging/features_off.c" parallel
  ./parallel
else
  echo "mpicc is not installed, so the calls of sapphire/mpi.h were not tried"
fi
