"""Reads circuits into Qiskit."""

from pathlib import Path
from typing import Any


def load(path: Path) -> Any:
    from qiskit import qasm2

    return qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def gates_only(circuit: Any) -> Any:
    """Returns the circuit less its measurements and barriers, on one register."""
    gates = type(circuit)(circuit.num_qubits)
    for step in circuit.data:
        if step.name not in ("measure", "barrier"):
            gates.append(step.operation, [circuit.find_bit(qubit).index for qubit in step.qubits])
    return gates
