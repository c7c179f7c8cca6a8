# shellcheck shell=bash
# A test starts in an empty folder, with the programs of the build in its first argument.

PATH=$1/bin:$PATH
scratch=$(mktemp -d)
trap 'cd / && rm -rf "$scratch"' EXIT
cd "$scratch" || exit
export XDG_CONFIG_HOME=$scratch/settings
unset DISPLAY WAYLAND_DISPLAY QT_QPA_PLATFORM

# Usage: refused WORDS COMMAND...
refused() {
    local status=0 messages
    messages=$(timeout 300 "${@:2}" 2>&1) || status=$?
    [[ $status == 1 && $messages == *"$1"* ]]
}
