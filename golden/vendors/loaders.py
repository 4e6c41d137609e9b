"""Loads straight-line circuits with each vendor's own parser and gate matrices.

Everywhere here, qubit 0 is the least significant bit of a state's index.
"""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyquil
from braket.circuits import Circuit
from braket.circuits.measure import Measure
from numpy.typing import NDArray
from pyquil.quilatom import MemoryReference, substitute
from pyquil.quilbase import Declare, Gate, Measurement, Pragma
from pyquil.simulation.matrices import QUANTUM_GATES
from pyquil.simulation.tools import lifted_gate
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

Array = NDArray[np.complex128]


@dataclass
class Loaded:
    """Gates, then measurements."""

    # A gate's first qubit is the most significant bit of its matrix index.
    gates: list[tuple[Array, list[int]]] = field(default_factory=list)
    # The qubit that each bit is measured from.
    measured: dict[int, int] = field(default_factory=dict)
    phase: float = 0.0

    def add(self, matrix: Any, qubits: Sequence[int]) -> None:
        if set(qubits) & set(self.measured.values()):
            raise ValueError("a gate follows the measurement of its qubit")
        self.gates.append((np.asarray(matrix, dtype=complex), list(qubits)))

    def evolve(self, states: Array) -> Array:
        """Applies the gates to a state, or to each column of a matrix."""
        width = len(states).bit_length() - 1
        tensor = states.reshape((2,) * width + (-1,))
        for matrix, qubits in self.gates:
            if max(qubits) >= width:
                raise ValueError(f"qubit {max(qubits)} is outside a state of {width} qubits")
            axes, front = [width - 1 - qubit for qubit in qubits], range(len(qubits))
            tensor = np.moveaxis(tensor, axes, front)
            tensor = np.moveaxis((matrix @ tensor.reshape(len(matrix), -1)).reshape(tensor.shape), front, axes)
        evolved: Array = np.exp(1j * self.phase) * tensor.reshape(states.shape)
        return evolved

    def unitary(self, width: int) -> Array:
        return self.evolve(np.eye(2**width, dtype=complex))


def qiskit_circuit(form: str, text: str) -> Any:
    """Parses either version of OpenQASM; version 2 with Qiskit's extended qelib1.inc."""
    if form == "qasm3":
        return qasm3.loads(text)
    # Qiskit would put its own gate in place of a file's definition of the same name.
    defined = set(re.findall(r"^gate (\w+)", text, re.MULTILINE))
    extras = [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name not in defined]
    return qasm2.loads(text, custom_instructions=extras)


def from_qiskit(circuit: Any) -> Loaded:
    loaded = Loaded(phase=float(circuit.global_phase))
    for instruction in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in instruction.qubits]
        if instruction.name == "measure":
            loaded.measured[circuit.find_bit(instruction.clbits[0]).index] = qubits[0]
        elif instruction.name != "barrier":
            loaded.add(Operator(instruction.operation).data, qubits[::-1])
    return loaded


def from_braket(circuit: Any) -> Loaded:
    loaded = Loaded()
    for instruction in circuit.instructions:
        qubits = [int(qubit) for qubit in instruction.target]
        if instruction.control or instruction.power != 1:
            raise ValueError("no QPU takes a modifier")
        if isinstance(instruction.operator, Measure):
            loaded.measured[instruction.operator._target_index] = qubits[0]  # the SDK has no public name for it
        else:
            loaded.add(instruction.operator.to_matrix(), qubits)
    return loaded


def from_quil(program: Any, inputs: Mapping[str, float] | None = None) -> Loaded:
    loaded = Loaded()
    memory = {MemoryReference(name): value for name, value in (inputs or {}).items()}
    for instruction in program.instructions:
        if isinstance(instruction, Measurement):
            loaded.measured[instruction.classical_reg.offset] = instruction.qubit.index
        elif isinstance(instruction, Gate):
            params = [complex(substitute(param, memory)).real for param in instruction.params]
            loaded.add(quil_matrix(instruction, params), [qubit.index for qubit in instruction.qubits])
        elif not isinstance(instruction, Declare | Pragma):
            raise ValueError(f"{instruction} has no matrix")
    return loaded


def quil_matrix(gate: Any, params: list[float]) -> Any:
    if not gate.modifiers:
        return QUANTUM_GATES[gate.name](*params) if params else QUANTUM_GATES[gate.name]
    width = len(gate.qubits)
    alone = copy.deepcopy(gate)
    alone.params, alone.qubits = params, list(reversed(range(width)))
    return lifted_gate(alone, width)


def load(form: str, text: str) -> Loaded:
    """Reads text with the library of the format's vendor."""
    if form == "braket":
        return from_braket(Circuit.from_ir(text))
    if form == "quil":
        return from_quil(pyquil.Program(text))
    return from_qiskit(qiskit_circuit(form, text))


def place(states: Array, layout: Sequence[int]) -> Array:
    """Moves qubit i of a state, or of each column, to layout[i]."""
    source = np.arange(len(states))
    placed = np.zeros_like(states)
    placed[sum(((source >> qubit) & 1) << home for qubit, home in enumerate(layout))] = states
    return placed


def random_state(width: int, seed: int) -> Array:
    parts = np.random.default_rng(seed).normal(size=(2, 2**width))
    state: Array = (parts[0] + 1j * parts[1]) / np.linalg.norm(parts)
    return state


def distance(got: Array, want: Array, *, up_to_phase: bool) -> float:
    """Returns the 2-norm of the difference of two states, or of two matrices taken as vectors."""
    if up_to_phase:
        got = got * np.exp(1j * np.angle(np.vdot(got, want)))
    return float(np.linalg.norm(got - want))
