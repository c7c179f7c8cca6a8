"""Times reading WFDB beside wfdb-python, and a 200 MB signal table beside pandas.

Usage: packaging/benchmark.sh readers
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import wfdb
from ours import measure

RUNS = 3
LEAST_SPEED_UP = 2
MOST_MEMORY = 2  # Times the decoded samples, at four bytes each.


def write_record(folder: Path, sample_format: int, channels: int, frames: int) -> Path:
    """Random bytes are valid samples, once the rare value for "not measured" is kept out."""
    name = f"format{sample_format}"
    size = int(channels * frames * {16: 2, 212: 1.5}[sample_format])
    np.random.default_rng(1).integers(1, 256, size, np.uint8).tofile(folder / f"{name}.dat")
    lines = [f"{name} {channels} 1000 {frames}"]
    lines += [f"{name}.dat {sample_format} 200/mV 12 0 0 0 0 E{i}" for i in range(channels)]
    (folder / f"{name}.hea").write_text("\n".join(lines) + "\n")
    return folder / f"{name}.hea"


def write_table(path: Path, channels: int, size: float) -> Path:
    values = np.random.default_rng(1).normal(size=(5000, channels))
    rows = [",".join(f"{value:.4f}" for value in row) for row in values]
    with path.open("w") as file:
        written = file.write("time_s," + ",".join(f"E{i}" for i in range(channels)) + "\n")
        sample = 0
        while written < size:
            written += file.write(f"{sample / 1000:.3f},{rows[sample % len(rows)]}\n")
            sample += 1
    return path


def with_wfdb(header: Path) -> np.ndarray:
    return wfdb.rdrecord(header.with_suffix("")).p_signal


def with_pandas(table: Path) -> pd.DataFrame:
    return pd.read_csv(table, index_col=0)


def compare(name: str, path: Path, peer) -> bool:
    ours, theirs = [], []
    for _ in range(RUNS):
        (result,) = measure("readSignals", ATRIALAB_BENCHMARK_FILE=str(path)).values()
        ours.append(result["real_time"])
        start = time.perf_counter()
        values = peer(path)
        theirs.append(time.perf_counter() - start)
    same = np.isclose(result["absolute_sum"], np.abs(np.asarray(values)).sum(), rtol=1e-6)
    speed_up = np.median(theirs) / np.median(ours)
    memory = result["peak_bytes"] / result["decoded_bytes"]
    print(
        f"{name:28} {np.median(ours):5.2f} s against {np.median(theirs):5.2f} s: "
        f"{speed_up:4.1f} times as fast, with {memory:.2f} times the samples' memory"
        f"{'' if same else '; THE VALUES DIFFER'}",
        flush=True,
    )
    return same and speed_up >= LEAST_SPEED_UP and memory <= MOST_MEMORY


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = [
            compare("WFDB 16, 12 x 2 million", write_record(folder, 16, 12, 2_000_000), with_wfdb),
            compare("WFDB 212, 2 x 10 million", write_record(folder, 212, 2, 10**7), with_wfdb),
            compare("200 MB table, 64 channels", write_table(folder / "a", 64, 2e8), with_pandas),
        ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
