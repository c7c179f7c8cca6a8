"""Compares EnSite's points, OpenEP, openCARP, workbooks and movies with other programs.

Usage: packaging/benchmark.sh exchange

No real export of points is public, so both sides read files that this script makes up.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import h5py
import hdf5storage
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import tifffile
from ours import run
from PIL import Image
from pyceps.fileio import igb, precisionio
from pyceps.fileio.writer import FileWriter

Result = Iterator[tuple[str, float]]
RANDOM = np.random.default_rng(1)
VERTICES = 30.0 * np.vstack([np.eye(3), -np.eye(3)])
FACES = np.array(
    [[0, 1, 2], [1, 3, 2], [3, 4, 2], [4, 0, 2], [1, 0, 5], [3, 1, 5], [4, 3, 5], [0, 4, 5]]
)
NAMES = [f"HDG {row}1-{row}2" for row in "ABCD"]
PLACES = VERTICES[:4]
SIGNALS = RANDOM.normal(size=(4, 200)).round(4)


def difference(found: np.ndarray, expected: np.ndarray) -> float:
    assert np.shape(found) == np.shape(expected), (np.shape(found), np.shape(expected))
    return float(np.abs(found - expected).max() / np.ptp(expected))


def exported(path: Path, *flags: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The signals, and each electrode's first position."""
    signals, electrodes = path.with_name("out.csv"), path.with_name("electrodes.csv")
    run("export", path, "-o", signals, "--electrodes", electrodes, *flags)
    return pd.read_csv(signals), pd.read_csv(electrodes).groupby("name").first()[["x", "y", "z"]]


def joined(label: str, values) -> str:
    return ",".join([label, *map(str, values)]) + "\n"


def precision(folder: Path) -> Result:
    text = "Export Data Element : DxL\nTotal number of data points (columns):,4\n"
    text += "This is file 1 of 1 for map,LA\nBegin data\n"
    text += joined("pt number:", range(1, 5)) + joined("rov trace:", NAMES)
    text += "".join(joined(f"roving {axis}:", PLACES[:, i]) for i, axis in enumerate("xyz"))
    text += joined("end time:", [9.5] * 4)
    text += "Seg data len:,1\nExported seconds:,0.098\nSample rate:,2034.5\n"
    for kind in ("rov", "ref", "spare1", "spare2", "spare3"):
        text += joined(f"{kind} trace:", NAMES if kind == "rov" else [f"CS {kind}"] * 4)
        samples = SIGNALS if kind == "rov" else SIGNALS[[0] * 4]
        text += "".join(joined("", row) for row in samples.T)
    text += "FFT spectrum is available for FFT maps only\n"
    text += joined("CFE detection rov trace:", NAMES) + ",0,0,0,0\n,0,0,0,0\nEOF\n"
    (path := folder / "DxL_1.csv").write_text(text)
    precisionio.parse_dxl_cfe_data = lambda text: None  # Not compared.
    with path.open("rb") as file:
        _, points, traces, _ = precisionio.load_dxl_data(file)
    signals, places = exported(path)
    yield "Precision signals", difference(signals[NAMES].values, traces["rov"]["values"])
    expected = np.array([points[f"roving {axis}"] for axis in "xyz"], float).T
    yield "Precision positions", difference(places.loc[NAMES].values, expected)


def ensite_x(folder: Path) -> Result:
    head = "Export File Version: 11\nExport Data Element: DxL\nData starts in row,61\n"
    head += "Map name:,LA\n# mapping pts:,4,\nSample rate:,2000,\nWaveform samples exported:,200\n"
    head += "Legend\n" * 53
    rows = [joined(NAMES[i], [1, i + 1, *PLACES[i], 1]) for i in range(4)]
    (points := folder / "Map_LAT_bi.csv").write_text(
        head
        + "Rov trace,Freeze Grp #,(Point #),roving x,roving y,roving z,utilized\n"
        + "".join(rows)
    )
    rows = [joined(NAMES[i], [1, i + 1, 1.7e9, 100, *SIGNALS[i]]) for i in range(4)]
    headings = "Trace,Freeze Grp #,(Point #),startTime (abs),rovTime (wave samples)"
    (waves := folder / "Wave_rov.csv").write_text(
        head + joined(headings, range(200)) + "".join(rows)
    )
    signals, places = exported(waves)
    with waves.open("rb") as file:
        expected = precisionio.load_x_wave_data(file).data
    yield "EnSite X signals", difference(signals[NAMES].values, expected)
    with points.open("rb") as file:
        expected = precisionio.load_x_map_csv(file)[["roving x", "roving y", "roving z"]].values
    yield "EnSite X positions", difference(places.loc[NAMES].values, expected)


def openep(folder: Path) -> Result:
    unipoles = RANDOM.normal(size=(4, 200, 2))
    poles = np.array([[f"HDG {row}{pole}" for pole in (1, 2)] for row in "ABCD"], object)
    values = RANDOM.uniform(size=(6, 2))
    surface = {"triRep": {"X": VERTICES, "Triangulation": FACES + 1.0}, "act_bip": values}
    electric = {
        "egm": SIGNALS,
        "egmX": PLACES,
        "egmUni": unipoles,
        "egmUniX": np.stack([PLACES + 1, PLACES - 1], axis=2),
        "egmRef": SIGNALS[[0] * 4],
        "electrodeNames_bip": np.array(NAMES, object)[:, None],
        "electrodeNames_uni": poles,
    }
    userdata = {"userdata": {"surface": surface, "electric": electric}}
    scipy.io.savemat(folder / "7.mat", userdata, do_compression=True)
    hdf5storage.savemat(str(folder / "7.3.mat"), userdata, store_python_metadata=False)
    for version in ("7", "7.3"):
        signals, places = exported(folder / f"{version}.mat")
        yield f"OpenEP {version} bipoles", difference(signals[NAMES].values.T, SIGNALS)
        yield (
            f"OpenEP {version} unipoles",
            difference(signals[poles[:, 1]].values.T, unipoles[..., 1]),
        )
        yield f"OpenEP {version} positions", difference(places.loc[poles[:, 1]].values, PLACES - 1)
    run("export", folder / "7.mat", "-o", folder / "written.mat")
    written = scipy.io.loadmat(folder / "written.mat", simplify_cells=True)["userdata"]
    assert list(written["electric"]["electrodeNames_bip"]) == NAMES
    for part, given in (("electric", ("egm", "egmX")), ("surface", ("act_bip",))):
        for field in given:
            expected = userdata["userdata"][part][field]
            yield f"OpenEP written {field}", difference(written[part][field], expected)
    yield (
        "OpenEP written mesh",
        difference(written["surface"]["triRep"]["Triangulation"], FACES + 1),
    )


def movies_and_opencarp(folder: Path) -> Result:
    movie = RANDOM.integers(0, 65536, size=(40, 5, 6)).astype(np.uint16)
    tifffile.imwrite(folder / "imagej.tif", movie, imagej=True)
    tifffile.imwrite(folder / "big.tif", movie.astype(np.float32), bigtiff=True, compression="zlib")
    scipy.io.savemat(folder / "movie.mat", {"cmosData": movie.transpose(1, 2, 0), "bg": movie[0]})
    (folder / "frames").mkdir()
    for number, frame in enumerate(movie):
        Image.fromarray(frame).save(folder / "frames" / f"{number}.png")
    study = folder / "movie.h5"
    for name in ("imagej.tif", "big.tif", "movie.mat", "frames"):
        run("import", folder / name, "--rate", 500, "--pixel-mm", 2, "--invert=no", "-o", study)
        with h5py.File(study) as file:
            measured = {
                key: file["maps/measured"][key][:] for key in ("values", "vertices", "triangles")
            }
        yield f"Movie {name}", difference(measured["values"], movie.reshape(40, -1))

    run("export", study, "-o", folder / "run.igb")
    values, header, _ = igb.read(str(folder / "run.igb"))
    assert header["inc_t"] == 2
    yield "openCARP .igb", difference(values.T, movie.reshape(40, -1))
    # openCARP's unit is the micrometre, and this writer converts nothing.
    FileWriter().dump(str(folder / "peer.pts"), 1000 * measured["vertices"])
    FileWriter().dump(str(folder / "peer.elem"), measured["triangles"])
    for extension, columns in (("pts", (0, 1, 2)), ("elem", (1, 2, 3))):
        own, other = (
            np.loadtxt(folder / f"{name}.{extension}", skiprows=1, usecols=columns)
            for name in ("run", "peer")
        )
        yield f"openCARP .{extension}", difference(own, other)


def workbook(folder: Path) -> Result:
    book = openpyxl.Workbook()
    book.active.append(["time_ms", *NAMES])
    for time_ms, row in enumerate(SIGNALS.T):
        book.active.append([time_ms, *row])
    book.save(folder / "book.xlsx")
    run("export", folder / "book.xlsx", "-o", folder / "out.csv")
    yield "Workbook", difference(pd.read_csv(folder / "out.csv")[NAMES].values.T, SIGNALS)


def main() -> int:
    differing = 0
    for compare in (precision, ensite_x, openep, movies_and_opencarp, workbook):
        with tempfile.TemporaryDirectory() as folder:
            for name, found in compare(Path(folder)):
                print(f"{name:30} {found:8.1e} {'' if found <= 2e-7 else 'DIFFERS'}", flush=True)
                differing += not found <= 2e-7
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
