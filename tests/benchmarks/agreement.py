"""Compares what AtriaLab reads and writes with wfdb-python, pyedflib, SciPy, NumPy and VTK.

Usage: packaging/benchmark.sh agreement DATA_FOLDER
"""

import json
import subprocess
import sys
import tempfile
from itertools import chain
from pathlib import Path

import hdf5storage
import numpy as np
import pandas as pd
import pyedflib
import scipy.io
import wfdb
from ours import PROGRAMS
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOGeometry import vtkOBJReader
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

SINGLE_PRECISION = 2e-7
SIXTEEN_BITS = 1 / 32767
ANNOTATIONS = "EDF Annotations"


def run(*arguments: object) -> bytes:
    command = [PROGRAMS / "atrialab-cli", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True).stdout


def export(source: Path, output: Path, *options: object) -> Path:
    run("export", source, "-o", output, *options)
    return output


def our_values(source: Path, scratch: Path, *options: object) -> np.ndarray:
    return pd.read_csv(export(source, scratch / "out.csv", *options)).to_numpy()[:, 1:]


def wfdb_values(header: Path) -> np.ndarray:
    """With the slower signals held, as AtriaLab gives them."""
    columns = wfdb.rdrecord(header.with_suffix(""), smooth_frames=False).e_p_signal
    longest = max(map(len, columns))
    return np.column_stack([np.repeat(column, longest // len(column)) for column in columns])


def edf_values(path: Path) -> np.ndarray:
    with pyedflib.EdfReader(str(path)) as file:
        # In a file that does not call itself EDF+, pyedflib takes annotations for a signal.
        labels = enumerate(file.getSignalLabels())
        return np.column_stack([file.readSignal(i) for i, name in labels if name != ANNOTATIONS])


def vtk_triangles(reader, path: Path) -> np.ndarray:
    """Each triangle's centre, which neither renumbering vertices nor turning faces moves."""
    reader.SetFileName(str(path))
    reader.Update()
    mesh = reader.GetOutput()
    cells = mesh.GetPolys() if mesh.IsA("vtkPolyData") else mesh.GetCells()
    corners = vtk_to_numpy(cells.GetConnectivityArray()).reshape(-1, 3)
    return vtk_to_numpy(mesh.GetPoints().GetData())[corners].mean(axis=1, dtype=float)


def difference(ours: np.ndarray, theirs: np.ndarray) -> float:
    """The largest, as a share of its channel's height; infinite if shapes or gaps differ."""
    if ours.shape != theirs.shape or (np.isnan(ours) != np.isnan(theirs)).any():
        return np.inf
    ours, theirs = np.nan_to_num(ours), np.nan_to_num(theirs)
    return (np.abs(ours - theirs).max(axis=0) / np.maximum(np.abs(theirs).max(axis=0), 1e-9)).max()


def reading(data: Path, scratch: Path):
    headers = [*data.glob("wfdb/sample-data/*.hea"), *data.glob("iafdb/*.hea")]
    # wfdb-python needs a record's length to unpack these in frames; rdsamp's outputs test them.
    for header in sorted(header for header in headers if "no-len" not in header.name):
        yield header.name, difference(our_values(header, scratch), wfdb_values(header))
    for path in sorted(data.glob("edf/*.edf")):
        yield path.name, difference(our_values(path, scratch), edf_values(path))
        events = json.loads(run("info", path, "--json"))["recordings"][0]["events"]
        with pyedflib.EdfReader(str(path)) as file:
            if ANNOTATIONS in file.getSignalLabels():
                continue
            onsets, _, texts = file.readAnnotations()
        same = [event["text"] for event in events] == list(texts)
        times = np.array([event["time_s"] for event in events])
        yield f"{path.name} annotations", difference(times, onsets) if same else np.inf
    beats = data / "map/p10020.npy"
    yield beats.name, difference(our_values(beats, scratch, "--rate", 1000), np.load(beats).T)
    vest = data / "bspm/noisy_bspm.mat"
    beat = scipy.io.loadmat(vest)["ts"]["singleBeat"][0, 0]
    yield vest.name, difference(our_values(vest, scratch, "--variable", "singleBeat"), beat.T)
    newer = scratch / "v73.mat"
    hdf5storage.savemat(str(newer), {"ts": {"egm": beat, "fs": 2048.0, "notes": ["a", "bc"]}})
    yield "MATLAB 7.3", difference(our_values(newer, scratch), beat.T)


def writing(data: Path, scratch: Path):
    """Triples of a name, a difference and what the format allows."""
    for name in ["ensite", "bard", "cardiolab", "edf/test_utf8.edf", "iafdb/iaf1_afw.hea"]:
        values = our_values(data / name, scratch)
        as_wfdb = wfdb_values(export(data / name, scratch / "out.hea"))
        yield f"{name} as WFDB", difference(values, as_wfdb), 4 * SINGLE_PRECISION
        as_edf = edf_values(export(data / name, scratch / "out.edf"))
        yield f"{name} as EDF+", difference(values, as_edf), SIXTEEN_BITS
    record = data / "wfdb/sample-data/100"
    given = wfdb.rdann(str(record), "atr")
    written = wfdb.rdann(str(export(record, scratch / "beats.hea").with_suffix("")), "atr")
    lost = set(zip(given.sample, given.symbol)) - set(zip(written.sample, written.symbol))
    yield "100.atr as WFDB", len(lost), 0
    for name in ["mri_left.vtk", "LA_model.vtk"]:  # These need no repair.
        path = data / "meshes" / name
        centres = vtk_triangles(vtkDataSetReader(), path)
        for suffix, reader in {"vtp": vtkXMLPolyDataReader(), "obj": vtkOBJReader()}.items():
            exported = vtk_triangles(reader, export(path, scratch / f"out.{suffix}"))
            yield f"{name} as {suffix}", difference(exported, centres), SINGLE_PRECISION


def main() -> int:
    data = Path(sys.argv[1])
    differing = 0
    with tempfile.TemporaryDirectory() as folder:
        read = ((*result, SINGLE_PRECISION) for result in reading(data, Path(folder)))
        for name, found, allowed in chain(read, writing(data, Path(folder))):
            print(f"{name:40} {found:8.1e} {'' if found <= allowed else 'DIFFERS'}", flush=True)
            differing += not found <= allowed
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
