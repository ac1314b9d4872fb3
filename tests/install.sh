#!/bin/sh
# Installs the build into a scratch folder, and builds the README's driver against it.
# Usage: install.sh SOURCE_DIR BUILD_DIR
set -eu
source=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

meson install -C "$2" --destdir "$scratch" --no-rebuild --quiet
package=$(find "$scratch" -name sapphire.pc)
libraries=$(dirname "$(dirname "$package")")
prefix=$scratch$(pkg-config --variable=prefix "$package")
flags() { pkg-config --define-variable=prefix="$prefix" "$@" "$package"; }
cd "$scratch"

awk '/^```c$/ { copy = 1; next } /^```$/ { if (copy) exit } copy' "$source/README.md" >driver.c
cmp driver.c "$source/examples/quickstart.c"
[ "$(wc -l <driver.c)" -le 50 ]

# shellcheck disable=SC2046 # pkg-config prints one word per flag
{
  cc driver.c -o shared $(flags --cflags --libs) -lm
  cc driver.c -o static $(flags --cflags --libs --static | sed 's/-lsapphire/-l:libsapphire.a/') -lm
  echo '#include <sapphire/sapphire.h>
int main() { return !*sapphire_version(); }' | c++ -Wall -Werror -pedantic -xc++ - -o cpp $(flags --cflags --libs)
}
LD_LIBRARY_PATH=$libraries ./shared | grep 'p = 16   p^4 f = 190'
./static | grep 'p = 16   p^4 f = 190'
LD_LIBRARY_PATH=$libraries ./cpp

readelf -d "$libraries/libsapphire.so" | grep 'SONAME.*libsapphire\.so\.[0-9]'
if nm -D --defined-only "$libraries/libsapphire.so" | grep -v ' sapphire_\| SAPPHIRE_'; then
  echo "these private symbols are exported" && exit 1
fi
