"""FibMap's time and memory, and its reconstruction beside GRIN's on the same graph and threads."""

import shutil
import sys
import tempfile
import time
from pathlib import Path
from types import ModuleType
from unittest import mock

import h5py
import numpy as np
import torch
from ours import PROGRAMS, run

THREADS = 2
WINDOW_FRAMES = 32


class Absent(ModuleType):
    """Stands in for the two compiled extensions, which GRIN on an edge list never calls."""

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return type(name, (), {"__init__": None})


def repeat_recording(source, target, times):
    shutil.copy(source, target)
    with h5py.File(target, "r+") as study:
        recording = study["recordings/0"]
        recording["signals"] = np.tile(recording.pop("signals")[:], (times, 1))


def grin_speed(triangles):
    import torch_geometric  # noqa: F401  It must find the extensions missing.

    for name in ("torch_sparse", "torch_scatter", "torch_scatter.utils"):
        sys.modules[name] = Absent(name)
    # Importing would compile helpers that call them; GRIN itself is not scripted.
    with mock.patch("torch.jit.script", lambda function: function):
        from tsl.nn.models.stgn import GRINModel

    torch.set_num_threads(THREADS)
    nodes = triangles.max() + 1
    edges = np.concatenate([triangles[:, pair] for pair in ([0, 1], [1, 2], [2, 0])])
    edges = torch.tensor(np.unique(np.concatenate([edges, edges[:, ::-1]]), axis=0).T).long()
    weights = torch.ones(edges.shape[1])
    model = GRINModel(1, hidden_size=64, ff_size=64, embedding_size=8, n_nodes=int(nodes)).eval()
    speeds = []
    with torch.inference_mode():
        for batch in (1, 1, 4):  # The first warms up; the peer gets its better batch size.
            windows = torch.randn(batch, WINDOW_FRAMES, nodes, 1)
            start = time.perf_counter()
            model(windows, edges, weights, torch.rand_like(windows) < 0.1)
            speeds.append(batch * WINDOW_FRAMES / (time.perf_counter() - start))
    return max(speeds), sum(matrix.numel() for matrix in model.parameters())


def main(folder):
    short, long = folder / "20.h5", folder / "200.h5"
    run("simulate", "--seconds", 20, "--edge", 1.4, "--anatomy", "shell", "-o", short)
    repeat_recording(short, long, 10)
    runs = [run("impute", study) for study in (short, long)]
    for seconds, (took, megabytes) in zip((20, 200), runs, strict=True):
        print(f"impute, {seconds} s at 500 nodes: {took:.0f} s, {megabytes:.0f} MB")
    print(f"200 s over 20 s: {runs[1][0] / runs[0][0]:.1f} times the time")

    took, megabytes = run("impute", short, "--fine-tune-steps", 0)
    print(f"impute, 20 s without fine-tuning: {took:.1f} s, {megabytes:.0f} MB")

    # The whole command, from starting the program to writing the study.
    took, _ = run("impute", long, "--fine-tune-steps", 0)
    with h5py.File(long) as study:
        ours = len(study["maps/fibmap/values"]) / took
        peer, peer_size = grin_speed(study["maps/fibmap/triangles"][:])
    with h5py.File(PROGRAMS.parents[1] / "models/fibmap-electrograms.h5") as model:
        size = sum(matrix.size for matrix in model["weights"].values())
    print(f"FibMap, {size} parameters: {ours:.0f} frames a second")
    print(f"GRIN, {peer_size} parameters: {peer:.0f} frames a second; ratio {ours / peer:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
