#!/usr/bin/env bash
# Usage: packaging/sanitize.sh [CTEST OPTIONS]
# Runs the suites in tests/core under AddressSanitizer and UBSan, in a build of their own.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

build=$build/sanitized
# UBSan's checks of each pointer are slow to compile, and AddressSanitizer covers most of them.
export CXXFLAGS="-Og -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined \
-fno-sanitize=alignment,null,object-size,pointer-overflow,vptr -fno-sanitize-recover=all"
export CMAKE_BUILD_TYPE=None # Which also keeps Eigen's checks of indices.
build_target core_tests
export LSAN_OPTIONS=suppressions=$root/tests/leaks.txt
OMP_WAIT_POLICY=passive ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure \
    --no-tests=error --label-regex core "$@"
