"""The time loop beside Finitewave: the same sheet, models, step and threads."""

import time

import finitewave as fw
import numba
import numpy as np
from ours import measure

SPACING_MM = 0.25
STEP_MS = 0.01
# In mm²/ms. The models have Finitewave's default parameters on both sides.
DIFFUSIVITY = {
    "AlievPanfilov": 1.0,
    "MitchellSchaeffer": 0.1,
    "FentonKarma": 0.1,
    "Courtemanche": 0.154,
}


def scale(name, potential):
    """One of our potentials, in the model's own unit."""
    return 100 * potential - 80 if name == "Courtemanche" else potential


def excited_peer(name, nodes_x, nodes_y):
    """Finitewave keeps a rim of empty nodes around its tissue."""
    model = getattr(fw, name)()
    model.D_model = DIFFUSIVITY[name]
    model.cardiac_tissue = fw.CardiacTissue([nodes_x + 2, nodes_y + 2])
    model.dt, model.dr, model.prog_bar = STEP_MS, SPACING_MM, False
    model.t_max = 0
    model.initialize()
    model.u[1 : 1 + round(3 / SPACING_MM), 1:-1] = scale(name, 0.8)
    return model


def run_until(model, time_ms, threads):
    model.t_max = time_ms
    model.run(initialize=False, num_of_threads=threads)


def peer_wave(name):
    model = excited_peer(name, round(30 / SPACING_MM) + 1, 3)
    tracker = fw.ActionPotentialTracker()
    tracker.cell_ind = [[1 + round(mm / SPACING_MM), 2] for mm in (12, 24)]
    tracker.initialize(model)
    model.tracker_sequence = fw.TrackerSequence()
    model.tracker_sequence.add_tracker(tracker)
    run_until(model, 450, 1)
    near, far = np.asarray(tracker.output).T
    delay_ms = STEP_MS * (np.argmax(far > scale(name, 0.5)) - np.argmax(near > scale(name, 0.5)))
    return 12 / delay_ms, STEP_MS * np.sum(near > scale(name, 0.1))


def peer_speed(name, threads):
    model = excited_peer(name, 256, 256)
    run_until(model, 0.1, threads)  # Compiles.
    first, start = model.step, time.perf_counter()
    run_until(model, 0.6 if name == "Courtemanche" else 30, threads)
    assert numba.get_num_threads() == threads
    return (model.step - first) * 256**2 / (time.perf_counter() - start)


def main():
    print(f"{'':18} velocity in m/s: ours, peer, ratio    duration in ms: ours, peer, ratio")
    for name, case in measure("planarWave").items():
        model = name.split("/")[1]
        ours, peer = (case["velocity"], case["duration"]), peer_wave(model)
        cells = (f"{a:12.3f}{b:12.3f}{a / b:10.3f}" for a, b in zip(ours, peer, strict=True))
        print(f"{model:18}", *cells)

    print("\nMillion node-steps a second: threads, scalar, vector, peer, vector over peer")
    for threads in (1, 2):
        cases = measure("timeLoop", OMP_NUM_THREADS=str(threads))
        for model in ("AlievPanfilov", "Courtemanche"):
            scalar, vector = (c["items_per_second"] for n, c in cases.items() if model in n)
            peer = peer_speed(model, threads)
            speeds = "".join(f"{speed / 1e6:10.1f}" for speed in (scalar, vector, peer))
            print(f"{model:18}{threads:3}{speeds}{vector / peer:10.1f}")


if __name__ == "__main__":
    main()
