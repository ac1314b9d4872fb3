#!/bin/sh
# Runs the tests on an instrumented build, in a folder of its own beside build/.
# Usage: .ci/instrumented.sh quick | sanitizers | coverage [options of meson test]
set -eu
cd "$(dirname "$0")/.."
. .ci/tests.sh

# These pass through every layer but mpi, and are the ones that take seconds under the sanitizers.
quick_tests='base|mesh|model|ode|.*_kernels|integrator_states|analysis_values|adapt_states|host_fields|io_text|io_tables|io_checkpoints'

configure() {
  [ -f "$build/build.ninja" ] || meson setup "$build" -Ddefault_library=shared -Ddebug=true "$@"
}

configure_sanitizers() {
  build="build-sanitizers"
  # Line numbers are all that the reports need, and the kernels compile much faster with no more.
  configure -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Dassertions=enabled \
    -Dc_args=-g1
  export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
}

test_all() {
  meson test -C "$build" --print-errorlogs --timeout-multiplier 10 "$@"
}

case "${1-}" in
  quick)
    shift
    configure_sanitizers
    run_tests "$build" "$quick_tests" "$@"
    ;;
  sanitizers)
    shift
    configure_sanitizers
    test_all "$@"
    ;;
  coverage)
    shift
    build="build-coverage"
    # Atomic counters, or threads that share plain ones, slow the kernels many times over.
    configure -Db_coverage=true -Doptimization=1 -Dc_args=-fprofile-update=single
    export OMP_NUM_THREADS=1
    find "$build" -name '*.gcda' -delete
    test_all "$@"
    # Tests that ask for threads race on the counters, and leave a few branch counts negative.
    gcovr --root . --filter lib/ --gcov-ignore-parse-errors --fail-under-line 90 "$build"
    ;;
  *)
    echo "usage: .ci/instrumented.sh quick | sanitizers | coverage [options of meson test]" >&2
    exit 2
    ;;
esac
