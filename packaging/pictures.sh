#!/usr/bin/env bash
# Usage: packaging/pictures.sh
# Remakes the pictures in docs/images. The one of real bipoles needs ATRIALAB_TEST_DATA.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

build_target all
pictures=$(mktemp -d)
trap 'rm -rf "$pictures"' EXIT
in_window() {
    ATRIALAB_PICTURES=$pictures QT_QPA_PLATFORM=xcb QTEST_FUNCTION_TIMEOUT=1200000 \
        xvfb-run -a -s '-screen 0 1600x1000x24 -noreset' "$build/bin/ui_tests" "$@"
}
in_window mapping_pictures
in_window body_surface_window_test aVirtualPatientsTorsoAndAtriumShareAClock
in_window denoising_window_test
in_window ecg_page_test
in_window rating_window_test theExampleReachesAResultInOneClick callipersMeasureAtAnyZoom
if [[ -n ${ATRIALAB_TEST_DATA:-} ]]; then
    "$root/packaging/benchmark.sh" realism "$ATRIALAB_TEST_DATA" "$pictures"
fi

for picture in "$root"/docs/images/*.png; do
    cp "$pictures/${picture##*/}" "$picture" || echo "Not remade: $picture" >&2
done
