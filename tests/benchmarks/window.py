"""The window at 1366x768: playing a map, a long recording, and how long anything blocks it."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
from ours import PROGRAMS

VERTICES = 30_000


def window(case, study):
    display = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24 -noreset"]
    output = subprocess.run(
        [*display, PROGRAMS / "window_benchmarks", case, study],
        env=os.environ | {"QT_QPA_PLATFORM": "xcb"},
        check=True,
        stdout=subprocess.PIPE,
    ).stdout
    return json.loads(output)


def cli(*words):
    subprocess.run([PROGRAMS / "atrialab-cli", *map(str, words)], check=True, capture_output=True)


def mapped_patient(study):
    """Vertices go with the inverse square of the edge, so a coarse patient tells which to take."""
    simulate = ["simulate", "--rhythm", "af-rotors", "--seed", 3, "--seconds", 2, "-o", study]
    cli(*simulate, "--edge", 1.4)
    with h5py.File(study) as coarse:
        edge_mm = 1.38 * (len(coarse["meshes/0/vertices"]) / VERTICES) ** 0.5
    cli(*simulate, "--edge", edge_mm)
    cli("impute", study, "--method", "kriging")
    cli("phase", study)


def report_playing(study):
    mapped_patient(study)
    ours = window("review", study)
    print(
        f"{ours['vertices']} vertices: a new frame takes {ours['play_ms']:.1f} ms, the same one "
        f"{ours['redraw_ms']:.1f} ms; ratio {ours['play_ms'] / ours['redraw_ms']:.2f}"
    )
    undrawn = window("review-undrawn", study)["stalls_ms"]
    for action, stall_ms in ours["stalls_ms"].items():
        print(f"  longest block while {action}: {stall_ms} ms; walls hidden, {undrawn[action]} ms")


def report_long_recording(study):
    window("write", study)
    start = time.perf_counter()
    with h5py.File(study) as peer:
        whole_mb = peer["recordings/0/signals"][:].nbytes / 2**20
    whole_ms = 1000 * (time.perf_counter() - start)
    ours = window("scroll", study)
    assert ours["last_page_s"] > 590, "the traces did not follow the clock"
    print(
        f"10 min, 128 channels, 2 kHz ({whole_mb:.0f} MB): opens in {ours['open_ms']:.0f} ms, "
        f"{ours['open_ms'] / whole_ms:.2f} times h5py's reading of it"
    )
    print(f"  a page takes {ours['page_ms']:.0f} ms; the window peaks at {ours['peak_mb']:.0f} MB")
    print(f"  longest block while opening: {ours['open_stall_ms']} ms")
    print(f"  longest block while scrolling: {ours['scroll_stall_ms']} ms")


with tempfile.TemporaryDirectory() as folder:
    report_playing(Path(folder) / "patient.h5")
    report_long_recording(Path(folder) / "long.h5")
