#!/usr/bin/env bash
# Usage: disk_test.sh BUILD
# On a full or read-only disk, a job says so, and leaves what was there and nothing else.
set -euxo pipefail
if [[ -z ${OWN_MOUNTS:-} ]]; then
    apart=(unshare --map-root-user --mount)
    ((EUID != 0)) || apart=(unshare --mount)
    "${apart[@]}" true || { echo "SKIP: this needs a mount namespace"; exit 77; }
    OWN_MOUNTS=1 exec "${apart[@]}" "$0" "$@"
fi
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

atrialab-cli simulate --anatomy shell --edge 1.5 --seconds 2 -o case.h5
atrialab-cli impute case.h5 --method kriging --nodes 150
atrialab-cli phase case.h5
size=$(stat -c %s case.h5)
mkdir disk
mount -t tmpfs tmpfs disk
trap 'umount "$scratch/disk" && rm -rf "$scratch"' EXIT
cp case.h5 disk
echo earlier >disk/old.csv
before=$(find disk -type f -exec cksum {} +)

all_refused() {
    refused "$1" atrialab-cli impute disk/case.h5 --method constant
    refused "$1" atrialab-cli simulate --anatomy shell --edge 1.5 --seconds 2 -o disk/case.h5
    for output in old.csv new.edf new.hea; do
        refused "$1" atrialab-cli export case.h5 -o disk/$output
    done
    refused "$1" atrialab-cli derive case.h5 --layer phase -o disk/old.csv
    refused "$1" atrialab-cli picture case.h5 -o disk/new.png
    refused "$1" atrialab-cli report case.h5 -o disk/new.pdf
    refused "$1" atrialab-cli train denoiser --steps 1 --work disk -o disk/model.h5
    [[ $(find disk -type f -exec cksum {} +) == "$before" ]]
}

# Room for the study's copy, but not for its new map.
mount -o remount,size=$((2 * size + 50000)) disk
refused 'No space left' atrialab-cli impute disk/case.h5 --method constant
mount -o remount,size=$((size + 20000)) disk
all_refused 'No space left'
mount -o remount,ro,size=$((9 * size)) disk
all_refused 'Read-only file system'
refused 'Read-only file system' atrialab-cli verdict disk/case.h5 --set accepted --author A
atrialab-cli info disk/case.h5
atrialab disk/case.h5 --screenshot seen.png

ulimit -f $((size / 2048))
refused 'File too large' atrialab-cli simulate --anatomy shell --edge 1.5 --seconds 2 -o large.h5
