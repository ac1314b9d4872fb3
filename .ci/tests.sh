# shellcheck shell=sh
# Sourced by the scripts that run a choice of the tests.

# Builds and runs the tests of the build folder $1 whose names match the regular expression $2.
# Further arguments go to meson test.
run_tests() {
  names=$(meson introspect "$1" --tests |
    python3 -c 'import json, sys; print(*(t["name"] for t in json.load(sys.stdin)), sep="\n")' |
    grep -Ex "$2") || { echo "no test in $1 matches $2" >&2 && return 1; }
  tested=$1
  shift 2
  # shellcheck disable=SC2086 # one word per test
  meson test -C "$tested" --print-errorlogs --timeout-multiplier 10 "$@" $names
}
