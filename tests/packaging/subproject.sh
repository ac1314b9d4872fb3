#!/bin/sh
# A Meson project fetches the library from a git URL and builds it with clang, without a warning.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
need clang
clone_checkout clone

mkdir -p host/subprojects
cp "$SOURCE_DIR/tests/packaging/subproject/meson.build" "$quickstart" host
cat >host/subprojects/libsapphire.wrap <<END
[wrap-git]
url = file://$scratch/clone
revision = $(git -C clone rev-parse HEAD)

[provide]
dependency_names = sapphire
END

# An installed libsapphire must not stand in for the subproject.
CC=clang meson setup host/build host --force-fallback-for=sapphire --buildtype=plain \
  -Dlibsapphire:werror=true -Dlibsapphire:sundials_prefix="$SUNDIALS_PREFIX"
meson compile -C host/build -j 1
run_quickstart host/build/quickstart
