#!/bin/sh
# Compares the shared library's interface with the baseline in .ci/abi/, or renews the baseline.
# Usage: .ci/abi.sh check | update [BUILD_DIR]
set -eu
export LC_ALL=C
action=${1-}
build=$(realpath "${2:-$(dirname "$0")/../build}")
cd "$(dirname "$0")/.."
library=$build/lib/libsapphire.so
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "abi.sh: $*" >&2
  exit 1
}

# Writes the interface into the scratch folder. Types from private headers stay opaque.
describe() {
  meson compile -C "$build" sapphire:shared_library >"$scratch/log" || fail "$(cat "$scratch/log")"
  # Without debug information libabigail sees only names, and any change of type would pass.
  readelf -S "$library" | grep -q '\.debug_info' ||
    fail "$library has no debug information; run: meson configure $build -Ddebug=true"
  readelf -s -W "$library" | grep -q ' sph_team_create$' ||
    fail "$library lacks the true signatures of sapphire/mpi.h; build it with -Dmpi=enabled"
  abidw --suppressions .ci/abi/opaque.ini --exported-interfaces-only \
    --drop-undefined-syms --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed \
    --short-locs --type-id-style hash --out-file "$scratch/functions.xml" "$library"
  grep -q "<class-decl name='sapphire_dg'.*is-declaration-only='yes'" "$scratch/functions.xml" ||
    fail "this libabigail does not keep handles opaque; adapt .ci/abi/opaque.ini to it"
  # libabigail misses the enums that no signature names, such as flags that travel as integers.
  cat include/sapphire/*.h | cc -fpreprocessed -dD -E -P -w -xc - | tr -s ' \n' '  ' |
    grep -o 'SAPPHIRE_[A-Z0-9_]* = [^,}]*[^,} ]' | sort >"$scratch/constants.txt"
}

check() {
  status=0
  abidiff --no-added-syms --no-default-suppression .ci/abi/functions.xml "$scratch/functions.xml" ||
    status=1
  if comm -23 .ci/abi/constants.txt "$scratch/constants.txt" | sed 's/^/Changed or removed: /' | grep .; then
    status=1
  fi
  [ "$status" -eq 0 ] || fail "this breaks programs built against the baseline; see docs/building.md"
}

case "$action" in
  check) describe; check ;;
  update) describe; cp "$scratch/functions.xml" "$scratch/constants.txt" .ci/abi/ ;;
  *) fail "usage: .ci/abi.sh check | update [BUILD_DIR]" ;;
esac
