#!/usr/bin/env bash
# Usage: packaging/benchmark.sh NAME
# Runs tests/benchmarks/NAME.py, after installing the peers in NAME.txt from PyPI.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/common.sh"

benchmark=$root/tests/benchmarks/${1:?name a benchmark in tests/benchmarks}
build_target all
install_packages time
python=$(python_environment --requirement "$benchmark.txt")/python
# A core type forced from outside would slow the peers' NumPy.
env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE "$python" -B "$benchmark.py" "${@:2}"
