# shellcheck shell=bash
# What run.sh, test.sh and .ci/run share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# The libraries are Debian 12's, or else conda-forge's in the folder that ATRIALAB_CONDA names.
conda=${ATRIALAB_CONDA:-}
grep -qsx VERSION_CODENAME=bookworm /etc/os-release || conda=${conda:-$build/environment}
if [[ -n $conda ]]; then
    conda=$(realpath -m "$conda")
    build=$build/conda
    PATH=$conda/bin:$PATH
fi

install_conda_environment() {
    local installer made_from=$conda/conda-meta/atrialab.yml
    ! cmp -s "$root/environment.yml" "$made_from" || return 0
    installer=$(type -P micromamba mamba conda | head -n 1) || true
    if [[ -z $installer ]]; then
        echo "error: without Debian 12's packages, the libraries come from conda-forge. Install" \
            "Miniforge (https://conda-forge.org/download) or micromamba, which need no root," \
            "put it on PATH, and run this again." >&2
        exit 1
    fi
    local action=(create --yes)
    [[ ! -d $conda/conda-meta ]] || action=(update)
    [[ ${action[0]} != update || $installer != */micromamba ]] || action+=(--yes)
    "$installer" env "${action[@]}" --prefix "$conda" --file "$root/environment.yml" >&2
    cp "$root/environment.yml" "$made_from"
}

# Debian's. With conda-forge's libraries, what else a script needs is the system's to have.
install_packages() {
    [[ -z $conda ]] || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    if ((EUID != 0)) && ! type -P sudo >/dev/null; then
        echo "error: installing ${missing[*]} needs root. To build without it, set" \
            "ATRIALAB_CONDA to a new folder, which will hold the libraries." >&2
        exit 1
    fi
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Python serves only benchmark peers and their linter. Prints the environment's programs' folder.
python_environment() {
    local folder=$build/python
    install_packages python3-venv
    [[ -d $folder ]] || "${conda:-/usr}/bin/python3" -m venv "$folder" >&2
    "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
    echo "$folder/bin"
}

# Installs what is missing and builds the given target.
build_target() {
    local packages options=()
    mapfile -t packages < <(grep '^[a-z]' "$root/packaging/packages.txt")
    install_packages "${packages[@]}"
    if [[ -n $conda ]]; then
        install_conda_environment
        options=(-DCMAKE_PREFIX_PATH="$conda" -DCMAKE_C_COMPILER=gcc -DCMAKE_CXX_COMPILER=g++)
    fi
    # Newer libraries deprecate calls whose successors Debian 12 lacks.
    [[ -z ${CI:-} || -n $conda ]] || options+=(-DATRIALAB_WARNINGS_AS_ERRORS=ON)
    if [[ ! -f $build/build.ninja || -n ${CI:-} ]]; then
        cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "${options[@]}" >&2
    fi
    cmake --build "$build" --parallel "$(nproc)" --target "$1" >&2
}
