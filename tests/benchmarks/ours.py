"""Runs AtriaLab's side of a benchmark."""

import json
import os
import subprocess
import time
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parents[2] / "build" / "bin"


def run(*arguments, launcher: tuple[str, ...] = ()) -> tuple[float, float]:
    """The seconds and peak megabytes of a command of atrialab-cli, on two threads."""
    start = time.perf_counter()
    # A child of this script would count the script's own memory too.
    finished = subprocess.run(
        [*launcher, "time", "--format=%M", PROGRAMS / "atrialab-cli", *map(str, arguments)],
        env=os.environ | {"OMP_NUM_THREADS": "2"},
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 0, finished.stderr
    return time.perf_counter() - start, int(finished.stderr.split()[-1]) / 1024


def measure(pattern: str, **environment: str) -> dict[str, dict]:
    """Google Benchmark's result for each case of `core_benchmarks` that matches, by name."""
    output = subprocess.run(
        [PROGRAMS / "core_benchmarks", f"--benchmark_filter={pattern}", "--benchmark_format=json"],
        env=os.environ | environment,
        check=True,
        stdout=subprocess.PIPE,
    ).stdout
    return {case["name"]: case for case in json.loads(output)["benchmarks"]}
