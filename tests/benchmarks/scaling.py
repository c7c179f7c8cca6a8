"""The main job on ten times the usual duration, channels and mesh, under a cap on memory.

Usage: packaging/benchmark.sh scaling
Fails if any step's time or memory grows more than 12-fold.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from ours import run
from scipy.spatial import ConvexHull

CAP = ("prlimit", f"--as={4 << 30}")
MOST_GROWTH = 12
RATE_HZ = 1000
USUAL = {"seconds": 20, "channels": 64, "vertices": 20_000}


def on_sphere(count: int) -> np.ndarray:
    height = np.linspace(-1, 1, 2 * count + 1)[1::2]
    angle = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    radius = np.sqrt(1 - height**2)
    return 30 * np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])


def write_case(folder: Path, seconds: int, channels: int, vertices: int) -> None:
    """Unipolar electrograms of a pair of rotors."""
    points = on_sphere(vertices)
    with open(folder / "mesh.obj", "w") as mesh:
        np.savetxt(mesh, points, "v %.4f %.4f %.4f")
        np.savetxt(mesh, ConvexHull(points).simplices + 1, "f %d %d %d")
    sites = on_sphere(channels)
    rows = [f"E{index},{x},{y},{z}" for index, (x, y, z) in enumerate(sites)]
    (folder / "electrodes.csv").write_text("\n".join(["name,x,y,z", *rows]))
    times = np.arange(seconds * RATE_HZ)[:, None] / RATE_HZ
    turns = 5.3 * times - np.arctan2(sites[:, 1], sites[:, 0]) / (2 * np.pi)
    since = (turns - np.round(turns)) / 0.03
    noise = 0.02 * np.random.default_rng(1).standard_normal(since.shape)
    signals = np.hstack([times, noise - since * np.exp(-(since**2))])
    header = ",".join(["time_s", *(f"E{index}" for index in range(channels))])
    np.savetxt(folder / "signals.csv", signals, "%.3f", ",", header=header, comments="")


def costs_of(size: dict[str, int]) -> np.ndarray:
    """Seconds and megabytes of import, impute and phase."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_case(folder, **size)
        study = folder / "case.h5"
        files = [f"--{path.stem}={path}" for path in folder.iterdir()]
        steps = (
            ["import", *files, "--signal-type", "unipolar", "-o", study],
            ["impute", study],
            ["phase", study],
        )
        return np.array([run(*step, launcher=CAP) for step in steps])


def main() -> int:
    print(f"{'':18}{'import':>18}{'impute':>18}{'phase':>18}")
    cases = {"usual": USUAL} | {f"10 x {key}": USUAL | {key: 10 * USUAL[key]} for key in USUAL}
    costs = {}
    for name, size in cases.items():
        costs[name] = costs_of(size)
        cells = "".join(f"{took:8.1f} s {megabytes:4.0f} MB" for took, megabytes in costs[name])
        print(f"{name:18}{cells}", flush=True)
    growth = np.max([cost / costs["usual"] for cost in costs.values()], axis=(0, 1))
    print(f"At most {growth[0]:.1f} times the time, and {growth[1]:.1f} times the memory")
    return int(growth.max() > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
