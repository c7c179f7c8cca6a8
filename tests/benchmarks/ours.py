"""Runs AtriaLab's side of a benchmark."""

import json
import os
import subprocess
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parents[2] / "build" / "bin"


def measure(pattern: str, **environment: str) -> dict[str, dict]:
    """Google Benchmark's result for each case of `core_benchmarks` that matches, by name."""
    output = subprocess.run(
        [PROGRAMS / "core_benchmarks", f"--benchmark_filter={pattern}", "--benchmark_format=json"],
        env=os.environ | environment,
        check=True,
        stdout=subprocess.PIPE,
    ).stdout
    return {case["name"]: case for case in json.loads(output)["benchmarks"]}
