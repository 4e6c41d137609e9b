"""Samples dynamic circuits on the vendors' simulators, and holds samples against exact probabilities."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pyquil
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program
from pyquil.pyqvm import PyQVM
from pyquil.simulation import NumpyWavefunctionSimulator
from qiskit import transpile
from qiskit_aer import AerSimulator

# One shot's classical bits, in declaration order.
Shot = tuple[int, ...]


@cache
def aer() -> Any:
    """On one thread, since more of them crawl when the machine is busy."""
    return AerSimulator(method="statevector", shot_branching_enable=True, max_parallel_threads=1)


@cache
def aer_target() -> Any:
    return aer().target


def run_aer(circuit: Any, shots: int) -> list[Shot]:
    circuit = transpile(circuit, target=aer_target(), optimization_level=0)
    counts = aer().run(circuit, shots=shots, seed_simulator=1).result().data()["counts"]
    return [
        tuple(int(key, 16) >> bit & 1 for bit in range(circuit.num_clbits))
        for key, count in counts.items()
        for _ in range(count)
    ]


def run_braket(text: str, shots: int) -> list[Shot]:
    """The simulator leaves out bits that no measurement writes, so there must be none."""
    np.random.seed(1)
    result = LocalSimulator().run(Program(source=text), shots=shots).result()
    return [tuple(int(bit) for bit in shot) for shot in result.measurements]


def run_quil(text: str, width: int, shots: int) -> list[Shot]:
    program = pyquil.Program(text)
    results = []
    for seed in range(shots):
        machine = PyQVM(n_qubits=width, quantum_simulator_type=NumpyWavefunctionSimulator, seed=seed)
        machine.execute(program)
        results.append(tuple(int(bit) for bit in machine.ram["ro"]))
    return results


def by_register(shots: Iterable[Shot], sizes: Mapping[str, int]) -> dict[str, Counter[str]]:
    """Counts each register's values, written with the highest index on the left."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in sizes}
    for shot in shots:
        bits = iter(shot)
        for name, size in sizes.items():
            counts[name]["".join(str(next(bits)) for _ in range(size))[::-1]] += 1
    return counts


def implausible(shots: Sequence[Shot], sizes: Mapping[str, int], exact: Mapping[str, Mapping[str, float]]) -> list[str]:
    """Lists the outcomes whose count would arise less than once in a million runs, were exact right."""
    found = []
    for name, counts in by_register(shots, sizes).items():
        for value in sorted(counts.keys() | exact[name].keys()):
            probability = min(max(exact[name].get(value, 0.0), 1e-15), 1 - 1e-15)
            share = counts[value] / len(shots)
            # Chernoff: the tail beyond share has at most exp(-shots * divergence).
            divergence = sum(a * np.log(a / b) for a, b in ((share, probability), (1 - share, 1 - probability)) if a)
            if len(shots) * divergence > np.log(1e6):
                found.append(f"{name}={value}: probability {probability:.4g}, sampled {counts[value]} of {len(shots)}")
    return found
