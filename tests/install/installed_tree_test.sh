#!/usr/bin/env bash
# Usage: installed_tree_test.sh BUILD
# An installation that was moved still finds its models, its manual page and its completions.
set -euxo pipefail
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
cmake --install "$1" --prefix "$scratch/first" >/dev/null
tree="$scratch/moved to Zürich"
mv "$scratch/first" "$tree"
PATH=$tree/bin:$PATH

atrialab-cli simulate --anatomy shell --edge 1.5 --seconds 2 --signal-type potential -o case.h5
atrialab-cli impute case.h5 --nodes 150 --fine-tune-steps 0
rm "$tree/share/atrialab/models/fibmap.h5"
refused "$tree/share/atrialab/models/fibmap.h5" atrialab-cli impute case.h5 --nodes 150

grep -x '.SS train fibmap' "$tree/share/man/man1/atrialab-cli.1"

# shellcheck source=packaging/completion.bash
source "$tree/share/bash-completion/completions/atrialab-cli"
completed() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _atrialab "$1"
    echo "${COMPREPLY[*]}"
}
[[ $(completed atrialab-cli imp) == 'import impute' ]]
[[ $(completed atrialab-cli train fib) == fibmap ]]
[[ $(completed atrialab-cli impute case.h5 --me) == --method ]]
[[ $(completed atrialab --scr) == --screenshot ]]

# An upgrade replaces the program under a job that has not read its model yet.
exec {running}<"$tree/bin/atrialab-cli"
rm "$tree/bin/atrialab-cli"
"/dev/fd/$running" generate ecg --class NORM --count 1 -o ecgs
