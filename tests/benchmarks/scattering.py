"""Wavelet scattering beside Kymatio's CPU back ends: the same signals, settings and threads."""

import tempfile
import time
from pathlib import Path

import numpy as np
import scipy.fft
import torch
from kymatio.numpy import Scattering1D as NumpyScattering
from kymatio.torch import Scattering1D as TorchScattering
from ours import measure

SAMPLES = 2000


def best_of(transform, signals):
    """The shortest of a few runs, in seconds, and the coefficients."""
    times = []
    for _ in range(2):
        start = time.perf_counter()
        coefficients = transform(signals)
        times.append(time.perf_counter() - start)
    return min(times), np.asarray(coefficients)


def compare(folder, signals, threads):
    torch.set_num_threads(threads)
    signals.T.tofile(folder / "signals")
    cases = measure("scatterLeads", OMP_NUM_THREADS=str(threads), SCATTERING_FOLDER=str(folder))
    for name, case in cases.items():
        octaves, bands = map(int, name.split("/")[1:3])
        with scipy.fft.set_workers(threads):
            numpy_s, expected = best_of(NumpyScattering(octaves, SAMPLES, bands), signals)
        with torch.inference_mode():
            torch_s, _ = best_of(TorchScattering(octaves, SAMPLES, bands), torch.tensor(signals))
        ours = np.fromfile(folder / f"{octaves}-{bands}", np.float32).reshape(expected.shape)
        # Route by route, as the weak ones would vanish in an overall norm.
        error = np.linalg.norm(ours - expected, axis=2) / np.linalg.norm(expected, axis=2)
        seconds = (case["real_time"], numpy_s, torch_s)
        print(
            f"{len(signals):7}{threads:8}{octaves:3}{bands:3}",
            *(f"{1000 * s:8.1f}" for s in seconds),
            f"{min(seconds[1:]) / seconds[0]:8.1f}{error.max():13.1e}",
        )


def main():
    random = np.random.default_rng(1)
    noise = random.standard_normal((64, SAMPLES))
    signals = (noise + 0.2 * noise.cumsum(axis=1)).astype(np.float32)
    print("signals threads  J  Q  ours ms    NumPy    Torch speed-up  worst error")
    with tempfile.TemporaryDirectory() as folder:
        for count, threads in ((64, 1), (64, 2), (3, 2)):
            compare(Path(folder), signals[:count], threads)
    torch.set_num_threads(2)
    with torch.inference_mode():
        peer_s, _ = best_of(TorchScattering(8, 5000, 2), torch.randn(64, 5000))
    (case,) = measure("classifyVest", OMP_NUM_THREADS="2").values()
    print(
        f"Classifying 10 s of 64 leads takes {case['real_time']:.2f} s, "
        f"{case['real_time'] / peer_s:.2f} times Kymatio's scattering of them alone."
    )


if __name__ == "__main__":
    main()
