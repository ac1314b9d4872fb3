# shellcheck shell=sh
# Sourced by each packaging test, which then runs in an empty folder outside the checkout.
# meson.build sets SOURCE_DIR, BUILD_DIR, SUNDIALS_PREFIX, HAS_HDF5, CC and CXX.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
cd "$scratch"
# shellcheck disable=SC2034 # for the scripts that source this one
quickstart=$SOURCE_DIR/examples/quickstart.c

fail() {
  echo "$*" >&2
  exit 1
}

skip() {
  echo "Skipped: $*"
  exit 77
}

need() {
  command -v "$1" >/dev/null || skip "$1 is not installed"
}

# Clones the checkout's latest commit into the folder $1.
clone_checkout() {
  need git
  [ -e "$SOURCE_DIR/.git" ] || skip "$SOURCE_DIR has no git history"
  git -C "$SOURCE_DIR" rev-parse --verify --quiet HEAD || skip "git finds no commit in $SOURCE_DIR"
  git -c advice.detachedHead=false clone --quiet "$SOURCE_DIR" "$1"
}

# Points pkg-config and the loader at the installation under $1, and sets $libdir and $includedir.
use_installation() {
  PKG_CONFIG_PATH=$(dirname "$(find "$1" -name sapphire.pc)")${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
  export PKG_CONFIG_PATH
  libdir=$(pkg-config --variable=libdir sapphire)
  includedir=$(pkg-config --variable=includedir sapphire)
  [ -f "$includedir/sapphire/sapphire.h" ] || fail "no headers are installed in $includedir"
  export LD_LIBRARY_PATH="$libdir"
}

install_build() {
  meson install -C "$BUILD_DIR" --destdir "$scratch/root" --no-rebuild --quiet
  find root -name sapphire.pc -exec sed -i "s|^\([a-z]*\)=/|\1=$scratch/root/|" {} +
  use_installation "$scratch/root"
}

# Usage: link_shared COMPILER SOURCE PROGRAM, and the same for link_static.
link_shared() {
  # shellcheck disable=SC2046 # one word per flag
  $1 "$2" -o "$3" $(pkg-config --cflags --libs sapphire) -lm
  readelf -d "$3" | grep -q 'NEEDED.*\[libsapphire\.so\.1\]' || fail "$3 lacks libsapphire.so.1"
}

link_static() {
  # shellcheck disable=SC2046 # one word per flag
  $1 "$2" -o "$3" $(pkg-config --static --cflags --libs sapphire | sed 's/-lsapphire/-l:libsapphire.a/')
  if readelf -d "$3" | grep 'NEEDED.*libsapphire'; then fail "$3 needs the shared library"; fi
}

# Runs a command, which must succeed and print the quickstart's spectrum.
run_quickstart() {
  "$@" >output
  grep 'p = 16   p^4 f = 190' output || fail "$* printed: $(cat output)"
}

# Lists the functions that an installed header declares. An empty file stands in for MPI's header.
declared_in() {
  mkdir -p stub && : >stub/mpi.h
  $CC -E -Istub -I"$includedir" "$includedir/sapphire/$1" >preprocessed
  grep -v '^typedef' preprocessed | grep -o '\bsapphire_[a-z0-9_]*(' | tr -d '('
}

check_exports() {
  for header in "$includedir"/sapphire/*.h; do declared_in "${header##*/}"; done | sort -u >declared
  nm -D --defined-only "$libdir/libsapphire.so" | awk '$2 != "A" { print $3 }' |
    sed 's/@@SAPPHIRE_1\.[0-9]*$/ versioned/' | sort >exported
  sed 's/$/ versioned/' declared | sort | diff - exported ||
    fail "the declared (<) and the exported (>) functions differ"
  readelf -d "$libdir/libsapphire.so" | grep 'SONAME.*\[libsapphire\.so\.1\]' ||
    fail "the soname is not libsapphire.so.1"
}
