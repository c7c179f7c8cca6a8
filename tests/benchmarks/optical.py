"""Compares activation maps of real optical movies, and the time to make them, with optimap.

Usage: packaging/benchmark.sh optical DATA_FOLDER
"""

import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np
from ours import run

CYCLES_MS = {"controlV": 150, "infarctV130": 130}
PIXEL_MM = 0.22
PEER = """
import sys, time, numpy as np, optimap
start = time.perf_counter()
first, count = int(sys.argv[2]), int(sys.argv[3])
beat = -optimap.load_video(sys.argv[1]).astype(np.float32)[first : first + count]
beat = optimap.video.smooth_spatiotemporal(beat, sigma_temporal=1, sigma_spatial=0)
frames = optimap.compute_activation_map(optimap.video.normalize_pixelwise(beat), show=False)
np.save(sys.argv[4], frames)
print(time.perf_counter() - start)
"""


def beat_start(movie: Path, cycle: int) -> int:
    """A frame at rest, shortly before the third beat."""
    import optimap

    mean = optimap.load_video(str(movie)).mean(axis=(1, 2))
    return 2 * cycle + int(np.diff(mean)[2 * cycle : 3 * cycle].argmin()) - 25


def ours(movie: Path, time_s: float, folder: Path) -> tuple[np.ndarray, float]:
    study, table = folder / "movie.h5", folder / "times.csv"
    sheet = ("--rate", 1000, "--pixel-mm", PIXEL_MM, "--invert", "--remove-drift")
    seconds = run("import", movie, *sheet, "-o", study)[0]
    seconds += run("derive", study, "--layer", "activation-time", "--time", time_s, "-o", table)[0]
    header = table.read_text().split("\n", 1)[0].split(",")
    times = np.genfromtxt(table, delimiter=",", skip_header=1, usecols=header.index("z") + 1)
    return times.reshape(32, 32), seconds


def peer(movie: Path, first: int, count: int, folder: Path) -> tuple[np.ndarray, float, float]:
    """Its map, and its seconds with and without starting Python and loading its modules."""
    start = time.perf_counter()
    command = [sys.executable, "-c", PEER, movie, str(first), str(count), folder / "peer.npy"]
    inner = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return np.load(folder / "peer.npy"), time.perf_counter() - start, float(inner.split()[-1])


def main() -> int:
    failed = False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with tarfile.open(Path(sys.argv[1]) / "optical" / "cosmas.tar.xz") as archive:
            archive.extractall(folder)
        for movie, cycle in CYCLES_MS.items():
            first = beat_start(folder / movie, cycle)
            own, own_s = ours(folder / movie, (first + 45) / 1000, folder)
            other, other_s, inner_s = peer(folder / movie, first, cycle - 25, folder)
            # Ours count from the beat's first activation, and optimap's from the first frame.
            apart = np.abs(own - other - np.nanmedian(own - other))
            within = np.mean(apart <= 1)
            print(
                f"{movie}: {within:.1%} of pixels within a frame, {np.isnan(apart).sum()} without "
                f"a time, at most {np.nanmax(apart):.1f} apart; {own_s:.2f} s against "
                f"{other_s:.2f} s ({other_s / own_s:.1f} times as fast), of which {inner_s:.2f} s "
                "came after optimap had loaded"
            )
            failed |= within < 0.95 or other_s < 3 * own_s
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
