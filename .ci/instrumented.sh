#!/bin/sh
# Runs the tests on an instrumented build, in a folder of its own beside build/.
# Usage: .ci/instrumented.sh sanitizers | coverage [options of meson test]
set -eu
cd "$(dirname "$0")/.."
kind=${1-}
build=build-$kind

build_and_test() {
  # shellcheck disable=SC2086 # one word per option
  [ -f "$build/build.ninja" ] || meson setup "$build" -Ddefault_library=shared -Ddebug=true $options
  meson test -C "$build" --print-errorlogs --timeout-multiplier 10 "$@"
}

case "$kind" in
  sanitizers)
    shift
    options="-Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1"
    export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
    build_and_test "$@"
    ;;
  coverage)
    shift
    # Atomic counters, or threads that share plain ones, slow the kernels many times over.
    options="-Db_coverage=true -Doptimization=1 -Dc_args=-fprofile-update=single"
    export OMP_NUM_THREADS=1
    [ ! -d "$build" ] || find "$build" -name '*.gcda' -delete
    build_and_test "$@"
    # Tests that ask for threads race on the counters, and leave a few branch counts negative.
    gcovr --root . --filter lib/ --gcov-ignore-parse-errors --fail-under-line 90 "$build"
    ;;
  *) echo "usage: .ci/instrumented.sh sanitizers | coverage [options of meson test]" >&2 && exit 2 ;;
esac
