#!/usr/bin/env bash
# Usage: surroundings_test.sh BUILD
# The programs in another language, under a limit on memory, and without OpenGL.
set -euxo pipefail
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

main_job() {
    mkdir "$1"
    atrialab-cli simulate --anatomy shell --edge 1.5 --seconds 2 --signal-type potential -o "$1/case.h5"
    atrialab-cli export "$1/case.h5" -o "$1/signals.csv"
    atrialab-cli impute "$1/case.h5" --nodes 150 --fine-tune-steps 2
    atrialab-cli phase "$1/case.h5" --singularities "$1/rotors.csv"
    atrialab-cli picture "$1/case.h5" -o "$1/picture.png"
    atrialab-cli report "$1/case.h5" -o "$1/report.pdf"
    atrialab "$1/case.h5" --screenshot "$1/window.png"
}
LC_ALL=C main_job plain
localedef -i de_DE -f UTF-8 "$scratch/de_DE.UTF-8"
foreign="Würzburg, 心房 (α's)"
(
    export LOCPATH=$scratch LC_ALL=de_DE.UTF-8
    [[ $(env printf %.1f 1) == 1,0 ]]
    main_job "$foreign"
)
for result in case.h5 signals.csv rotors.csv picture.png; do
    cmp "plain/$result" "$foreign/$result"
done
LC_ALL=C atrialab "$foreign/case.h5" --screenshot "$foreign/in C.png"

# Wherever the limit lies, the job ends, and with a reason.
cp plain/case.h5 before.h5
for megabytes in 800 1100 1400 1600; do
    (
        ulimit -v $((megabytes * 1024))
        OMP_NUM_THREADS=2 refused 'not enough memory' atrialab-cli impute plain/case.h5 --nodes 4000
    )
done
cmp before.h5 plain/case.h5

refused 'OpenGL 3.2' xvfb-run -a -s '-screen 0 800x600x24 -noreset -extension GLX' \
    env __EGL_VENDOR_LIBRARY_DIRS=/nowhere atrialab --screenshot none.png
MESA_GL_VERSION_OVERRIDE=2.1 refused 'OpenGL 3.2' atrialab --screenshot none.png
