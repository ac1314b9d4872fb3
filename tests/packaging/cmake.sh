#!/bin/sh
# A CMake project finds the installation and links with it.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
need cmake
install_build

cp "$SOURCE_DIR/tests/packaging/cmake/CMakeLists.txt" "$quickstart" .
cmake -S . -B build -G Ninja
cmake --build build
run_quickstart env -u LD_LIBRARY_PATH build/quickstart
