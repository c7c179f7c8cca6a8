"""A 20-pole sweep of half an hour and one of a tenth of that, from import to drivers.

Usage: packaging/benchmark.sh procedure
Fails if the long one takes over 12 times as long, or if its `impute` or `drivers` needs over twice
the memory of the short one's.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from ours import run
from scaling import CAP, MOST_GROWTH, RATE_HZ, on_sphere
from scipy.spatial import ConvexHull

DWELL_S = 3
POLES = 20


def star_at(centre: np.ndarray) -> np.ndarray:
    east = np.cross(centre, [0.3, 0.5, 0.8])
    axes = np.array([east, np.cross(centre, east)])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    flat = np.outer(np.exp(2j * np.pi * np.arange(5) / 5), [4, 6, 12, 14]).ravel()
    sites = centre + np.column_stack([flat.real, flat.imag]) @ axes
    return 30 * sites / np.linalg.norm(sites, axis=1, keepdims=True)


def write_sweep(folder: Path, seconds: int) -> None:
    """Unipolar electrograms of a pair of rotors."""
    points = on_sphere(5000)
    with open(folder / "mesh.obj", "w") as mesh:
        np.savetxt(mesh, points, "v %.4f %.4f %.4f")
        np.savetxt(mesh, ConvexHull(points).simplices + 1, "f %d %d %d")
    random = np.random.default_rng(1)
    names = [f"E{pole}" for pole in range(POLES)]
    with open(folder / "signals.csv", "w") as signals, open(folder / "electrodes.csv", "w") as path:
        print("time_s", *names, sep=",", file=signals)
        print("time_s,name,x,y,z", file=path)
        for stop, centre in enumerate(random.permutation(on_sphere(seconds // DWELL_S))):
            sites = star_at(centre)
            for name, site in zip(names, sites, strict=True):
                print(stop * DWELL_S, name, *site, sep=",", file=path)
            times = stop * DWELL_S + np.arange(DWELL_S * RATE_HZ)[:, None] / RATE_HZ
            turns = 5.3 * times - np.arctan2(sites[:, 1], sites[:, 0]) / (2 * np.pi)
            since = (turns - np.round(turns)) / 0.03
            noise = 0.02 * random.standard_normal(since.shape)
            rows = np.hstack([times, noise - since * np.exp(-(since**2))])
            np.savetxt(signals, rows, "%.3f", ",")


def costs_of(seconds: int) -> np.ndarray:
    """Seconds and megabytes of import, impute and drivers."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sweep(folder, seconds)
        study = folder / "case.h5"
        files = [f"--{path.stem}={path}" for path in folder.iterdir()]
        steps = (
            ["import", *files, "--signal-type", "unipolar", "-o", study],
            ["impute", study],
            ["drivers", study],
        )
        costs = np.array([run(*step, launcher=CAP) for step in steps])
        cells = "".join(f"{took:8.1f} s {megabytes:4.0f} MB" for took, megabytes in costs)
        print(f"{seconds:6} s{cells}{study.stat().st_size / 1e6:8.0f} MB", flush=True)
        return costs


def main() -> int:
    print(f"{'':8}{'import':>18}{'impute':>18}{'drivers':>18}{'study':>11}")
    short, long = costs_of(180), costs_of(1800)
    slower = long[:, 0].sum() / short[:, 0].sum()
    larger = (long[1:, 1] / short[1:, 1]).max()
    print(f"{slower:.1f} times the time, and after the import {larger:.1f} times the memory")
    return int(slower > MOST_GROWTH or larger > 2)


if __name__ == "__main__":
    sys.exit(main())
