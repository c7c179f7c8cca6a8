"""Simulated bipolar AF beside real AF. Usage: realism.py DATA_FOLDER OUTPUT_FOLDER

Every channel goes through the same analysis, which shares no code with AtriaLab.
"""

import subprocess
import sys
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
import numpy as np
import wfdb
from ours import PROGRAMS
from scipy import io, ndimage, signal

RATE_HZ = 1000
SECONDS = 8
PATIENTS = 8
MEASURES = [
    "Cycle length (ms)",
    "Its variation (interquartile range / median)",
    "Deflection width (ms)",
    "Median frequency (Hz)",
]


def cli(*arguments):
    subprocess.run([PROGRAMS / "atrialab-cli", *map(str, arguments)], check=True)


def bipoles_of(study_path):
    with h5py.File(study_path) as study:
        recording = study["recordings/0"]
        bipolar = recording["channel_types"].asstr()[:] == "bipolar"
        samples = recording["signals"][:][:, bipolar]
        count = round(len(samples) * RATE_HZ / recording.attrs["rate_hz"])
        return list(signal.resample(samples, count).T)


def iafdb_bipoles(folder):
    records = [wfdb.rdsamp(str(folder / "iaf1_afw"))[0].T[3:]]
    records += [io.loadmat(folder / f"iaf{n}_afwm.mat")["val"][-5:] for n in (2, 5)]
    return [channel.astype(float) for record in records for channel in record]


def filtered(channel, hertz, kind):
    return signal.sosfiltfilt(signal.butter(2, hertz, kind, fs=RATE_HZ, output="sos"), channel)


def in_band(channel):
    return filtered(channel[: SECONDS * RATE_HZ], (30, 300), "bandpass")


def spectrum(channel):
    hertz, power = signal.welch(channel, RATE_HZ, nperseg=128)
    return hertz, power / power.sum()


def describe(channel):
    """The width of a deflection is the time in which the middle 80% of its energy falls."""
    envelope = filtered(np.abs(channel), 20, "lowpass")
    surroundings = ndimage.maximum_filter1d(envelope, 400)
    peaks, _ = signal.find_peaks(envelope, distance=85, prominence=0.2 * surroundings)
    cycles = np.diff(peaks)
    widths = []
    for peak in peaks[(peaks > 40) & (peaks < len(channel) - 40)]:
        energy = np.cumsum(channel[peak - 40 : peak + 40] ** 2)
        widths.append(np.ptp(np.interp((0.1, 0.9), energy / energy[-1], np.arange(80))))
    hertz, power = spectrum(channel)
    low, middle, high = np.percentile(cycles, (25, 50, 75))
    return middle, (high - low) / middle, np.median(widths), np.interp(0.5, power.cumsum(), hertz)


def plot_measures(sources, path):
    figure, axes = plt.subplots(1, 5, figsize=(15, 3.4), layout="constrained")
    for place, (name, channels) in enumerate(sources.items()):
        measures = np.array([describe(channel) for channel in channels])
        quartiles = np.percentile(measures, (50, 25, 75), axis=0).T
        print(f"{name:10}", *(f"{m:8.3g} ({low:.3g}-{high:.3g})" for m, low, high in quartiles))
        jitter = np.random.default_rng(0).uniform(-0.2, 0.2, len(measures))
        for axis, values in zip(axes, measures.T, strict=False):
            axis.plot(place + jitter, values, ".", color=f"C{place}", alpha=0.6)
            axis.hlines(np.median(values), place - 0.35, place + 0.35, "black")
        spectra = np.array([spectrum(channel) for channel in channels])
        axes[4].semilogy(spectra[0, 0], np.median(spectra[:, 1], axis=0), label=name)
    for axis, title in zip(axes, MEASURES, strict=False):
        axis.set(title=title, xticks=range(len(sources)), xticklabels=list(sources), ylim=0)
        axis.title.set_size(10)
    axes[4].set(xlabel="Hz", xlim=(0, 350), ylim=(1e-4, 0.3))
    axes[4].set_title("Share of power, median over channels", size=10)
    axes[4].legend()
    figure.savefig(path, dpi=90)


def plot_traces(sources, path):
    figure, axes = plt.subplots(1, len(sources), figsize=(18, 8), layout="constrained")
    for axis, (name, channels) in zip(axes, sources.items(), strict=True):
        for row, channel in enumerate(channels[:: len(channels) // 8][:8]):
            piece = channel[1000:2200]
            axis.plot(piece / np.ptp(piece) + row, "black", linewidth=0.6)
        axis.set(title=name, xlabel="ms", yticks=[])
    figure.savefig(path, dpi=90)


def main(data, output):
    options = f"--count {PATIENTS} --seconds {SECONDS} --signal-type bipolar --breathing"
    cli("simulate", "--rhythm", "af-rotors,af-fibrosis", *options.split(), "-o", output)
    cli("import", data / "ensite", "-o", output / "ensite.h5")
    sources = {
        "iafdb": iafdb_bipoles(data / "iafdb"),
        "EnSite": bipoles_of(output / "ensite.h5"),
        "simulated": [b for path in sorted(output.glob("af-*.h5")) for b in bipoles_of(path)[::5]],
    }
    sources = {name: [in_band(each) for each in channels] for name, channels in sources.items()}
    print("Median (quartiles) over channels:", "; ".join(MEASURES))
    plot_measures(sources, output / "realism.png")
    plot_traces(sources, output / "traces.png")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
