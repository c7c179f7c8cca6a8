# shellcheck shell=bash
# What run.sh, test.sh and .ci/run share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

install_packages() {
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Python serves only benchmark peers and their linter. Prints the environment's programs' folder.
python_environment() {
    local folder=$build/python
    install_packages python3-venv
    [[ -d $folder ]] || /usr/bin/python3 -m venv "$folder" >&2
    "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
    echo "$folder/bin"
}

# Installs what is missing and builds the given target.
build_target() {
    local packages options=()
    mapfile -t packages < <(grep '^[a-z]' "$root/packaging/packages.txt")
    install_packages "${packages[@]}"
    [[ -z ${CI:-} ]] || options=(-DATRIALAB_WARNINGS_AS_ERRORS=ON)
    if [[ ! -f $build/build.ninja || -n ${CI:-} ]]; then
        cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "${options[@]}" >&2
    fi
    cmake --build "$build" --parallel "$(nproc)" --target "$1" >&2
}
