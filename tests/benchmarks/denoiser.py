"""The denoiser's speed beside SciPy's Butterworth filter, and its memory on long recordings.

Usage: packaging/benchmark.sh denoiser
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from ours import PROGRAMS
from scipy import signal, special

LEAST_BEATS_PER_S = 2000
CYCLE_MS = 600


def noisy_beats(count: int, length: int) -> np.ndarray:
    random = np.random.default_rng(1)
    ms = np.arange(length, dtype=np.float32) - 50
    half_way = random.uniform(180, 240, (count, 1)).astype(np.float32)
    clean = special.expit(ms) * special.expit((half_way - ms) / 18)
    noise = 0.06 * random.standard_normal(clean.shape, np.float32)
    return clean + noise + 0.1 * np.sin(np.float32(0.1 * np.pi) * ms)


def denoise(folder: Path, samples: np.ndarray) -> tuple[float, float, int]:
    """Seconds between reading and writing, peak megabytes, and the beats found."""
    np.save(folder / "in.npy", samples)
    command = [PROGRAMS / "atrialab-cli", "--progress", "json", "denoise", "in.npy"]
    process = subprocess.Popen(
        [*command, "--rate", "1000", "-o", "out.hea"],
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "2"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    started = seconds = peak_kb = 0
    for line in process.stderr:
        if "Denoising" in line:
            started = started or time.perf_counter()
        elif "Writing" in line:
            seconds = time.perf_counter() - started
            # Unlike ru_maxrss, this leaves out what the child had of this script's memory.
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak_kb = int(status.split("VmHWM:")[1].split()[0])
    assert process.wait() == 0
    return seconds, peak_kb / 1024, len((folder / "out.beats.csv").read_text().splitlines()) - 1


def main() -> int:
    beats = noisy_beats(10_000, 370)
    sections = signal.butter(5, 40, fs=1000, output="sos")
    start = time.perf_counter()
    for beat in beats[:2000]:
        signal.sosfiltfilt(sections, beat)
    peer_per_s = 2000 / (time.perf_counter() - start)

    with tempfile.TemporaryDirectory() as name:
        seconds, _, found = denoise(Path(name), beats)
        speed = len(beats) / seconds
        print(
            f"Single beats: {speed:.0f} a second, {found} found; "
            f"{speed / peer_per_s:.2f} times as many as SciPy filters one by one"
        )
        peaks = {}
        for minutes in (15, 60):
            channel = noisy_beats(minutes * 60_000 // CYCLE_MS, CYCLE_MS).ravel()
            seconds, peaks[minutes], found = denoise(Path(name), channel)
            speed = min(speed, found / seconds)
            print(
                f"{minutes} minutes: {found / seconds:.0f} beats a second, {found} found, "
                f"{peaks[minutes]:.0f} MB, of which the samples are {channel.nbytes / 2**20:.0f}"
            )
    return int(speed < LEAST_BEATS_PER_S or peaks[60] > 1.15 * peaks[15])


if __name__ == "__main__":
    sys.exit(main())
