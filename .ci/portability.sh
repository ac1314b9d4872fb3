#!/bin/sh
# Builds and tests with other compilers, for another processor and with other LAPACKs. It needs
# Debian on x86-64, installs what it lacks, and works in build-portability/.
set -eu
cd "$(dirname "$0")/.."
. .ci/tests.sh

usage() {
  cat <<'END'
Usage: [TESTS=REGEX] .ci/portability.sh [PART ...]
  gcc      the oldest GCC that Debian has
  clang    Debian's default Clang
  aarch64  a cross build, tested under qemu-user
  levels   the library at every optimisation level, with and without assertions at -O0
  lapack   the reference LAPACK without pkg-config, and a host with 64-bit integers
With no part it runs all. Warnings are errors throughout. TESTS picks the tests by name; the default
takes the lowest layers and the kernels, and TESTS='.*' takes all.
END
}

top=$PWD/build-portability
tests=${TESTS:-'base|expansion|model|.*_kernels'}

need() {
  EXTRA_PACKAGES="$*" ./build.sh packages
}

# Sets $build to the folder named $1, and sets that up with the further arguments if it is new.
configure() {
  build=$top/$1
  shift
  [ -f "$build/build.ninja" ] || meson setup "$build" -Dwerror=true "$@"
}

part_gcc() {
  need
  oldest=$(apt-cache pkgnames gcc- | grep -Ex 'gcc-[0-9]+' | sort -V | head -n 1)
  need "$oldest" "g++-${oldest#gcc-}"
  export CC="$oldest" CXX="g++-${oldest#gcc-}"
  configure "$oldest"
  run_tests "$build" "$tests"
}

part_clang() {
  need clang libomp-dev
  export CC=clang CXX=clang++
  configure clang
  run_tests "$build" "$tests"
}

# Apt gets a state of its own here, so the machine learns of no second architecture.
arm64_apt() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State="$top/apt" \
    -o Dir::State::status=/dev/null -o Dir::Cache="$top/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}

# Unpacks the libraries for AArch64 into the folder $1. The cross compiler brings the C library.
unpack_arm64_libraries() {
  rm -rf "$top/apt" "$1.part"
  mkdir -p "$top/apt/lists/partial"
  arm64_apt update
  (cd "$top/apt" && arm64_apt download check libsubunit0 libsubunit-dev libsundials-dev \
    '?name("^libsundials-(arkode|core)[0-9]+$")' liblapacke liblapacke-dev libtmglib3 \
    libopenblas0-pthread libopenblas-pthread-dev libgfortran5)
  for package in "$top"/apt/*.deb; do dpkg -x "$package" "$1.part"; done
  mv "$1.part" "$1"
}

part_aarch64() {
  need gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
  root=$top/arm64
  [ -d "$root" ] || unpack_arm64_libraries "$root"
  lib=$root/usr/lib/aarch64-linux-gnu
  path=$lib:$lib/openblas-pthread
  cat >"$top/aarch64.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-cpu', 'cortex-a72', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$path']

[properties]
sys_root = '$root'
pkg_config_libdir = '$lib/pkgconfig'

[built-in options]
c_args = ['-isystem$root/usr/include']
c_link_args = ['-L$lib', '-Wl,-rpath-link,$path']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
  configure aarch64 --cross-file "$top/aarch64.ini" -Dmpi=disabled -Dhdf5=disabled \
    -Dexamples=disabled -Dlapacke="-L$lib/openblas-pthread -llapacke -lopenblas"
  run_tests "$build" "$tests"
}

part_levels() {
  need
  for level in 0 g 1 2 3 s; do
    configure "O$level" -Doptimization=$level -Dtests=disabled -Dexamples=disabled
    meson compile -C "$build"
  done
  configure debug -Dbuildtype=debug -Dtests=disabled -Dexamples=disabled
  meson compile -C "$build"
}

part_lapack() {
  need liblapack-dev libblas-dev liblapack64-3
  lib=/usr/lib/x86_64-linux-gnu
  configure lapack -Dlapacke="-L$lib/lapack -L$lib/blas -llapacke -llapack -lblas"
  meson compile -C "$build" quickstart
  # Debian's alternatives would lead the loader back to OpenBLAS.
  export LD_LIBRARY_PATH="$lib/lapack:$lib/blas:$build/lib"
  if ldd "$build/examples/quickstart" | grep openblas; then return 1; fi
  run_tests "$build" "$tests"
  cc examples/quickstart.c -o "$build/wide-host" -Iinclude -L"$build/lib" -lsapphire -lm \
    -Wl,--no-as-needed "$lib/lapack64/liblapack64.so.3"
  "$build/wide-host" 2>&1 | grep 'LAPACK has 64-bit integers'
}

[ $# -gt 0 ] || set -- gcc clang aarch64 levels lapack
for part; do
  case $part in
    gcc | clang | aarch64 | levels | lapack) ;;
    -h | --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
  esac
done

mkdir -p "$top"
failed=
for part; do
  # A part stops at its first error. As the condition of an `if`, it would not.
  set +e
  (set -e && "part_$part")
  status=$?
  set -e
  [ "$status" -eq 0 ] || failed="$failed $part"
done
[ -z "$failed" ] || { echo "FAILED:$failed" && exit 1; }
echo "Passed: $*"
