#!/bin/sh
# The shared library exports the functions of the public headers, and nothing else.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"
install_build
check_exports
