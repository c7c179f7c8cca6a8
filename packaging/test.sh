#!/usr/bin/env bash
# Usage: packaging/test.sh [CTEST OPTIONS]
# Builds everything and runs the tests. Those on real recordings need ATRIALAB_TEST_DATA.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

build_target all
# Only the tests need these: a browser for the questionnaire's web page, and German numbers.
install_packages chromium locales
if [[ -n ${ATRIALAB_TEST_DATA:-} ]]; then
    ATRIALAB_TEST_DATA=$(realpath -e "$ATRIALAB_TEST_DATA")
else
    echo "SKIP: the tests on real recordings, as ATRIALAB_TEST_DATA is not set"
fi
# conda-forge has neither a virtual display nor a browser.
choice=()
if ! type -P xvfb-run >/dev/null; then
    echo "SKIP: all but the core's suites, as they need xvfb-run; install your system's Xvfb"
    choice=(--label-regex core)
elif ! type -P chromium >/dev/null; then
    echo "SKIP: the questionnaire's web page, as there is no chromium"
    choice=(--exclude-regex rating_page_test)
fi
# Suites run side by side, so their threads must not spin while they wait.
OMP_WAIT_POLICY=passive ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure \
    --no-tests=error "${choice[@]}" "$@"
