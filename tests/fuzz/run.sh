#!/usr/bin/env bash
# Usage: tests/fuzz/run.sh [SECONDS [CASE...]]
# Fuzzes each case of fuzz_cases.h. The corpus, the logs and any finding stay in build/fuzz.
# For a long run, CXXFLAGS=-O1 repays its slower build.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../../packaging/common.sh"

seconds=${1:-60}
install_packages clang libclang-rt-dev
build_target fuzz_seeds
cmake -S "$root/tests/fuzz/program" -B "$build/fuzz" -G Ninja -DCMAKE_CXX_COMPILER=clang++ --log-level=WARNING
cmake --build "$build/fuzz" --parallel "$(nproc)"
cd "$build/fuzz"
"$build/bin/fuzz_seeds" corpus

cases=("${@:2}")
((${#cases[@]} > 0)) || mapfile -t cases < <(ls corpus)
status=0
printf '%s\n' "${cases[@]}" | xargs -P "$(nproc)" -I @ env ATRIALAB_FUZZ_CASE=@ bash -c \
    "./fuzz_readers corpus/@ -max_total_time=$seconds -max_len=8192 -entropic=0 -print_funcs=0 -timeout=20 -artifact_prefix=@- >@.log 2>&1" ||
    status=1
for name in "${cases[@]}"; do
    echo "$name: $(tail -n 1 "$name.log")"
done
exit $status
