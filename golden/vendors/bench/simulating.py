"""Simulating: dense states against Aer, Qulacs and qsim, and a Clifford circuit against Aer's stabiliser method."""

import math
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from bench import simulators, workloads
from bench.race import Cost, Track, agree, fresh_peer
from bench.report import Row, Section

QUBITS, SHOTS = 24, 1000
# The qubits whose exact joint distribution is compared.
COMPARED = range(1, QUBITS, 2)
CLIFFORD_QUBITS, CLIFFORD_DEPTH, CLIFFORD_COINS, CLIFFORD_SHOTS = 1000, 100, 32, 100

Simulator = Callable[[Path], tuple[Cost, Any]]
DENSE: dict[str, Simulator] = {"Aer": simulators.aer, "Qulacs": simulators.qulacs, "qsim": simulators.qsim}


def outcomes(text: str) -> dict[int, float]:
    """Reads the rows of `walshc sim`: a register, its bits, and a count or a probability."""
    return {int(bits, 2): float(value) for _, bits, value in map(str.split, text.splitlines())}


def run_and_compare(simulator: Simulator, path: Path, exact: dict[int, float], counts: dict[int, float]) -> Cost:
    """Holds walshc's exact probabilities, and the shots of its timed run, against the peer's state."""
    import numpy as np

    cost, state = simulator(path)
    chances = (state.real**2 + state.imag**2).astype(float)
    others = tuple(QUBITS - 1 - qubit for qubit in range(QUBITS) if qubit not in COMPARED)
    marginal = chances.reshape([2] * QUBITS).sum(axis=others).ravel()
    distance = sum(abs(chance - exact.get(outcome, 0)) for outcome, chance in enumerate(marginal))
    agree(distance < (1e-4 if state.dtype == np.complex64 else 1e-10), f"the probabilities are {distance} apart")
    # Over true shots, the probability of the outcome drawn has this mean and variance.
    squares = chances * chances
    mean, variance = squares.sum(), squares @ chances - squares.sum() ** 2
    found = sum(count * chances[outcome] for outcome, count in counts.items()) / SHOTS
    agree(abs(found - mean) < 5 * math.sqrt(variance / SHOTS), f"the shots' mean probability is {found}, not {mean}")
    return cost


def race_dense(track: Track, work: str, gates: list[str]) -> list[Row]:
    path = workloads.write(track.scratch / "compared.qasm", QUBITS, gates, COMPARED)
    exact = outcomes(track.walshc("sim", path)[1])
    path = workloads.write(track.scratch / "dense.qasm", QUBITS, gates, range(QUBITS))
    ours: list[Cost] = []
    theirs: dict[str, list[Cost]] = {name: [] for name in DENSE}
    with ExitStack() as stack:
        processes = {name: stack.enter_context(fresh_peer()) for name in DENSE}
        for _ in range(track.rounds):
            cost, text = track.walshc("sim", path, "--shots", SHOTS)
            ours.append(cost)
            for name, simulator in DENSE.items():
                theirs[name].append(processes[name](run_and_compare, simulator, path, exact, outcomes(text)))
    return [Row.of_rounds(work, name, ours, costs) for name, costs in theirs.items()]


def dimension(points: Iterable[int]) -> int:
    """Returns that of the least affine space of bit strings that holds the points."""
    first, *others = points
    basis: list[int] = []
    for point in others:
        point ^= first
        for vector in basis:
            point = min(point, point ^ vector)
        if point:
            basis.append(point)
    return len(basis)


def race_clifford(track: Track) -> Row:
    gates = workloads.mirrored_clifford(CLIFFORD_QUBITS, CLIFFORD_DEPTH, CLIFFORD_COINS)
    path = workloads.write(track.scratch / "clifford.qasm", CLIFFORD_QUBITS, gates, range(CLIFFORD_QUBITS))
    ours, theirs = [], []
    with fresh_peer() as peer:
        for _ in range(track.rounds):
            our_cost, text = track.walshc("sim", path, "--shots", CLIFFORD_SHOTS)
            their_cost, drawn = peer(simulators.aer_stabiliser, path, CLIFFORD_SHOTS)
            our_shots, their_shots = list(outcomes(text)), [int(bits, 2) for bits in drawn]
            dimensions = [dimension(shots) for shots in (our_shots, their_shots, our_shots + their_shots)]
            agree(len(set(dimensions)) == 1, f"our shots, Aer's and both span {dimensions} dimensions")
            ours.append(our_cost)
            theirs.append(their_cost)
    return Row.of_rounds(f"Clifford, {CLIFFORD_QUBITS:,} qubits", "Aer", ours, theirs)


def race(track: Track) -> Section:
    volume = race_dense(track, f"Quantum volume, {QUBITS} qubits", list(workloads.quantum_volume(QUBITS, 12)))
    fourier = race_dense(track, f"QFT, {QUBITS} qubits", list(workloads.fourier_of_product(QUBITS)))
    return Section([*volume, *fourier, race_clifford(track)])
