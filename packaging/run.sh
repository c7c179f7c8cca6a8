#!/usr/bin/env bash
# Usage: packaging/run.sh [PATH...]
# Builds AtriaLab and opens a study or an export; without PATH, a virtual patient.
# Without a display it maps the case and saves a picture of the window.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

for path in "$@"; do
    [[ -e $path ]] || { echo "error: $path: there is no such file or folder" >&2; exit 1; }
done
build_target atrialab
window=$build/bin/atrialab
cli=$build/bin/atrialab-cli

if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
    exec "$window" "${@:---virtual-patient}"
fi

mkdir -p "$build/studies"
results=$(mktemp -d "$build/studies/$(date +%Y%m%d-%H%M%S)-XXX")
trap 'rmdir --ignore-fail-on-non-empty "$results"' EXIT
study=$results/case.h5
if (($# == 0)); then
    "$cli" simulate --rhythm af-anchored --seconds 6 --seed 1 -o "$study"
elif [[ -f $1 && $(head -c 4 -- "$1" | tail -c 3) == HDF ]]; then
    cp --no-preserve=mode -- "$1" "$study"
else
    "$cli" import -o "$study" -- "$@"
fi
"$cli" impute "$study"
"$cli" phase "$study" --singularities "$results/rotors.csv"
"$cli" drivers "$study"
echo "Study: $study"
env -u QT_QPA_PLATFORM "$window" "$study" --screenshot "$results/case.png"
echo "Picture: $results/case.png"
