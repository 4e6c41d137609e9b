"""Measures with Aer alone how far a compiled circuit is from its source, to confirm verdicts of `walshc diff`."""

import math
import random
from typing import Any

from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator

from bench.circuits import gates_only

TRIALS = 16
WIDEST_STATEVECTOR = 14
NEGLIGIBLE = 1e-11  # the weight that one truncation may lose


def measured_qubits(circuit: Any) -> set[int]:
    return {circuit.find_bit(step.qubits[0]).index for step in circuit.data if step.name == "measure"}


def append_defined(trip: Any, circuit: Any, places: list[int]) -> None:
    """Appends the circuit in the gates that have no definition, since Aer does not know a file's own."""
    for step in circuit.data:
        qubits = [places[circuit.find_bit(qubit).index] for qubit in step.qubits]
        if step.operation.definition is None:
            trip.append(step.operation, qubits)
        else:
            append_defined(trip, step.operation.definition, qubits)


def round_trip(source: Any, compiled: Any, initial: list[int], final: list[int]) -> tuple[Any, list[int]]:
    """Returns the source's inverse and then the compiled circuit, on the qubits in use, and where the source's end."""
    forwards = gates_only(compiled)
    used = [forwards.find_bit(qubit).index for step in forwards.data for qubit in step.qubits]
    place = {qubit: i for i, qubit in enumerate(dict.fromkeys([*initial, *final, *used]))}
    trip = QuantumCircuit(len(place))
    append_defined(trip, gates_only(source).inverse(), list(range(len(initial))))
    for step in forwards.data:
        trip.append(step.operation, [place[forwards.find_bit(qubit).index] for qubit in step.qubits])
    return trip, [place[qubit] for qubit in final]


def from_the_change(before: Any, after: Any) -> list[Any]:
    """Returns both circuits from where they part, less the common gates that the change cannot reach."""
    steps = [list(before.data), list(after.data)]
    shortest = min(map(len, steps))
    start = next((i for i in range(shortest) if steps[0][i] != steps[1][i]), shortest)
    common = next((i for i in range(shortest - start) if steps[0][-1 - i] != steps[1][-1 - i]), shortest - start)
    changed = [side[start : len(side) - common] for side in steps]
    reached, tail = {qubit for side in changed for step in side for qubit in step.qubits}, []
    for step in steps[0][len(steps[0]) - common :]:
        if step.name != "barrier" and reached.intersection(step.qubits):
            reached.update(step.qubits)
            tail.append(step)
    circuits = [before.copy_empty_like(), after.copy_empty_like()]
    for circuit, side in zip(circuits, changed, strict=True):
        for step in side + tail:
            circuit.append(step)
    return circuits


def greatest_gap(source: Any, compiled: Any, initial: list[int], final: list[int], enough: float) -> float:
    """Returns how far the round trip moves random product states, up to phase, and stops at a gap above enough.

    Measured qubits start in 0 or 1, since each outcome may have its own phase. Every gap is a lower bound on the
    distance: a large one proves a difference, and small ones are only evidence of none.
    """
    trip, ends = round_trip(source, compiled, initial, final)
    method = "statevector" if trip.num_qubits <= WIDEST_STATEVECTOR else "matrix_product_state"
    simulator = AerSimulator(
        method=method, max_parallel_threads=1, matrix_product_state_truncation_threshold=NEGLIGIBLE
    )
    measured, draw, gap = measured_qubits(source), random.Random(0), 0.0
    for _ in range(TRIALS):
        trial = QuantumCircuit(trip.num_qubits)
        tilts = [math.pi * (draw.randrange(2) if i in measured else draw.random()) for i in range(len(ends))]
        turns = [2 * math.pi * draw.random() for _ in ends]
        for qubit, (tilt, turn) in enumerate(zip(tilts, turns, strict=True)):
            trial.u(tilt, turn, 0, qubit)
        trial.compose(trip, inplace=True)
        for qubit, tilt, turn in zip(ends, tilts, turns, strict=True):
            trial.u(-tilt, 0, -turn, qubit)
        trial.save_amplitudes_squared([0])
        back = simulator.run(trial, shots=1).result().data()["amplitudes_squared"][0]
        if (gap := max(gap, math.sqrt(max(0.0, 2 - 2 * math.sqrt(back))))) > enough:
            break
    return gap
