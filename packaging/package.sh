#!/usr/bin/env bash
# Usage: packaging/package.sh
# Builds the Debian package, and prints its path.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

build_target atrialab
install_packages dpkg-dev file
cpack --config "$build/CPackConfig.cmake" -B "$build/package" >&2
ls "$build"/package/*.deb
