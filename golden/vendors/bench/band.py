"""Band energy from a file of samples, against Aer's simulation of the same circuit."""

import json
import random
from pathlib import Path

from bench.circuits import load
from bench.race import Cost, Track, agree, fresh_peer, timed
from bench.report import Row, Section, figure, megabytes

LONG, WINDOW, RECORDINGS = 1 << 16, 256, (1 << 14, 1 << 16)


def by_aer(path: Path) -> tuple[Cost, float]:
    from qiskit_aer import AerSimulator

    circuit, simulator = load(path), AerSimulator(method="statevector")
    (flag,) = (step.qubits for step in circuit.data if step.name == "measure")
    circuit.remove_final_measurements()
    circuit.save_probabilities(flag)
    return timed(lambda: float(simulator.run(circuit, shots=1).result().data()["probabilities"][1]))


def awkward_band(size: int) -> str:
    """Odd bounds make the oracle test every bit."""
    return f"{size // 27 | 1}:{size * 3 // 5 | 1}"


def noise(track: Track, size: int) -> Path:
    path, draw = track.scratch / f"{size}.txt", random.Random(0)
    with path.open("w") as file:
        file.writelines(f"{draw.gauss(0, 1)}\n" for _ in range(size))
    return path


def race_on(track: Track, work: str, signal: Path, band: str, *flags_for_aer: object) -> Row:
    command, path = ("band", signal, "--band", band), track.scratch / "band.qasm"
    track.walshc(*command, *flags_for_aer, "--format", "qasm2", "-o", path)
    ours, theirs = [], []
    with fresh_peer() as peer:
        for _ in range(track.rounds):
            our_cost, text = track.walshc(*command, "--json")
            their_cost, their_energy = peer(by_aer, path)
            energy = json.loads(text)["bands"][0]["energy"]
            agree(abs(energy - their_energy) < 1e-9, f"the energy of {signal.name} is {energy} or {their_energy}")
            ours.append(our_cost)
            theirs.append(their_cost)
    return Row.of_rounds(work, "Aer", ours, theirs)


def scan(track: Track, size: int) -> str:
    cost, _ = track.walshc("band", noise(track, size), "--band", awkward_band(WINDOW), "--window", WINDOW)
    return f"{figure(1000 * cost.seconds / (size // WINDOW))} ms a window over {size:,} samples"


def race(track: Track) -> Section:
    rows = [race_on(track, "`band`, 1,024 samples of an ECG", track.data / "signals/ecg1024.txt", "37:201")]
    for size in (1 << 12, 1 << 14):
        rows.append(race_on(track, f"`band`, {size:,} samples", noise(track, size), awkward_band(size), "--work", 1))
    cost, _ = track.walshc("band", noise(track, LONG), "--band", awkward_band(LONG))
    notes = [
        f"{LONG:,} samples take {figure(cost.seconds)} s and {megabytes(cost.peak_bytes)} MB.",
        f"A scan with `--window {WINDOW}` takes {', and '.join(scan(track, size) for size in RECORDINGS)}.",
    ]
    return Section(rows, notes)
