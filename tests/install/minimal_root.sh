#!/usr/bin/env bash
# Usage: tests/install/minimal_root.sh package|clone
# As root, makes a minimal Debian 12 and checks there that
#   package: the Debian package alone runs the main job;
#   clone:   the README's two commands work in a clone of the current commit.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../../packaging/common.sh"

case ${1:-} in
package)
    cargo=$("$root/packaging/package.sh")
    # shellcheck disable=SC2016 # Expanded in the new root.
    check='apt-get install -y -qq --no-install-recommends /cargo/*.deb >/dev/null
        atrialab-cli simulate --seconds 4 -o virtual.h5
        atrialab-cli impute virtual.h5
        atrialab-cli phase virtual.h5 --singularities rotors.csv
        atrialab-cli report virtual.h5 -o report.pdf
        atrialab virtual.h5 --screenshot virtual.png
        test "$(wc -l <rotors.csv)" -gt 1'
    ;;
clone)
    cargo=$build/atrialab.git
    rm -rf "$cargo"
    git clone --quiet --bare --no-local --single-branch "$root" "$cargo"
    check='apt-get install -y -qq --no-install-recommends git >/dev/null
        git clone file:///cargo/atrialab.git
        cd atrialab
        packaging/run.sh
        packaging/test.sh'
    ;;
*)
    echo "usage: $0 package|clone" >&2
    exit 2
    ;;
esac

install_packages mmdebstrap
debian=$(mktemp -d)
trap 'rm -rf --one-file-system "$debian"' EXIT
mmdebstrap --quiet --variant=minbase bookworm "$debian"
cp /etc/hosts "$debian/etc"
mkdir "$debian/cargo"
cp -r "$cargo" "$debian/cargo"
# The mounts and any process that is left end with the namespace.
unshare --mount --pid --fork --mount-proc="$debian/proc" \
    chroot "$debian" env -i HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
    bash -euxc "cd; mount -t tmpfs tmpfs /dev/shm; apt-get update -qq; $check"
echo "The $1 works on a minimal Debian 12."
