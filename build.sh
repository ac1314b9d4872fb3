#!/bin/sh
# Installs what a Debian or Ubuntu system lacks, and builds libsapphire into build/.
set -eu

usage() {
  cat <<'END'
Usage: ./build.sh [run | test | bench | install | packages] [Meson options]
  (nothing)  build
  run        build, then run the parallel-shock example
  test       build, then run the tests
  bench      build, then run the benchmarks
  install    build, then install (into /usr/local unless --prefix=DIR is given)
  packages   only install what the system lacks
END
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Leaves the names of the packages that it had to install in $missing.
install_packages() {
  missing=
  if ! command -v apt-get >/dev/null; then
    echo "build.sh: no apt-get here; assuming the equivalents of these are installed: $*" >&2
    return
  fi
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  echo "Installing:$missing" >&2
  as_root apt-get update -qq
  # shellcheck disable=SC2086 # one word per package
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

# Ends with one line that counts the tests of all suites.
run_tests() {
  status=0
  meson test -C build --print-errorlogs || status=$?
  python3 tests/support/count_results.py build/meson-logs/testlog.json
  return "$status"
}

action=build
case "${1-}" in
  run | test | bench | install | packages) action=$1 && shift ;;
  -h | --help) usage && exit 0 ;;
  '' | -*) ;;
  *) usage >&2 && exit 2 ;;
esac

cd "$(dirname "$0")"
for_tests=
if [ "$action" = test ]; then
  for_tests="git cmake clang libomp-dev locales python3-h5py python3-matplotlib python3-vtk9"
fi
# EXTRA_PACKAGES is for callers that need more tools, such as the linters.
# shellcheck disable=SC2086
install_packages build-essential meson pkg-config check liblapacke-dev libopenblas-dev \
  libsundials-dev libhdf5-dev libopenmpi-dev openmpi-bin $for_tests ${EXTRA_PACKAGES-}
[ "$action" != packages ] || exit 0

if [ ! -f build/build.ninja ]; then
  meson setup build "$@"
elif [ -n "$missing" ]; then
  meson setup --reconfigure build "$@" # to find what has just been installed
elif [ $# -gt 0 ]; then
  meson configure build "$@"
fi

case "$action" in
  build) meson compile -C build ;;
  run) meson compile -C build parallel-shock && build/examples/parallel-shock ;;
  test) meson compile -C build && run_tests ;;
  bench) meson test -C build --benchmark --verbose ;;
  install)
    meson compile -C build
    meson install -C build --no-rebuild </dev/null || as_root meson install -C build --no-rebuild
    if [ "$(id -u)" -eq 0 ] && [ "$(uname)" = Linux ]; then ldconfig; fi
    ;;
esac
