"""200 ECGs on two threads: the few-step sampler beside the full one, in speed and in quality.

Usage: packaging/benchmark.sh ecg [PTB-XL]
With a folder of real ECGs, it also evaluates 200 a class from each sampler.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import wfdb
from ours import PROGRAMS, run

SAMPLER_STEPS = {"few-step": 16, "full": 100}
MOST_SECONDS = 120
MOST_MEGABYTES = 2000
ENVIRONMENT = os.environ | {"OMP_NUM_THREADS": "2"}


def generate(folder: Path, steps: int) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    options = f"generate ecg --class NORM,MI,STTC,CD,HYP --count 40 --sampler-steps {steps} -o"
    cost = run(*options.split(), folder)
    shapes = [wfdb.rdsamp(path.with_suffix(""))[0].shape for path in folder.glob("*.hea")]
    assert shapes == 200 * [(1000, 12)]
    return cost


def evaluate(real: str, steps: int) -> list[dict]:
    options = f"evaluate ecg --json --sampler-steps {steps} --real"
    command = [PROGRAMS / "atrialab-cli", *options.split(), real]
    return json.loads(subprocess.check_output(command, env=ENVIRONMENT))["figures"]


def main() -> int:
    costs = {}
    for name, steps in SAMPLER_STEPS.items():
        with tempfile.TemporaryDirectory() as folder:
            costs[name] = generate(Path(folder), steps)
        print(f"{name}, {steps} steps: {costs[name][0]:.1f} s, {costs[name][1]:.0f} MB")
    seconds, megabytes = costs["few-step"]
    print(f"The few-step sampler is {costs['full'][0] / seconds:.1f} times as fast")
    if len(sys.argv) > 1:
        print(f"\n{'':50}{'Few-step':>10}{'Full':>10}{'Real':>10}")
        both = [evaluate(sys.argv[1], steps) for steps in SAMPLER_STEPS.values()]
        for few, full in zip(*both, strict=True):
            values = (few["synthetic"], full["synthetic"], few["real"])
            print(f"{few['words']:50}" + "".join(f"{value:10.3f}" for value in values))
    return int(seconds > MOST_SECONDS or megabytes > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
