"""Each gate that a vendor has goes into every format, and keeps the matrix that its vendor gives it."""

import inspect
from functools import cache

import numpy as np
import pyquil
import pytest
from braket.circuits import Circuit, Gate, Instruction
from pyquil.simulation.matrices import QUANTUM_GATES
from qiskit import qasm2

from harness import FORMATS
from loaders import distance, load

ANGLES = (0.37, -1.21, 2.53, 0.89)
OPERANDS = (2, 0, 3, 1, 4)
WIDTH = len(OPERANDS)

STDGATES = {
    (0, 1): "x y z h s sdg t tdg sx id",
    (1, 1): "p phase u1 rx ry rz",
    (0, 2): "cx CX cy cz ch swap",
    (1, 2): "cp cphase crx cry crz",
    (4, 2): "cu",
    (0, 3): "ccx cswap",
}
BRAKET_GATES = """I X Y Z H S Si T Ti V Vi Rx Ry Rz PhaseShift U PRx GPi GPi2 CNot CY CZ CV CPhaseShift CPhaseShift00
    CPhaseShift01 CPhaseShift10 Swap ISwap PSwap XY ECR XX YY ZZ MS CCNot CSwap"""
QUIL_GATES = """I X Y Z H S T RX RY RZ PHASE CNOT CZ CPHASE CPHASE00 CPHASE01 CPHASE10 SWAP ISWAP PSWAP XY
    CCNOT CSWAP"""
QUIL_MODIFIED = ("DAGGER S 1", "DAGGER T 1", "CONTROLLED H 3 1", "CONTROLLED CONTROLLED DAGGER RY(0.4) 4 0 2")
# These have no row in the gate table, so they come back as other gates.
QELIB_COMPOUND = ("u0", "c3x", "c3sqrtx", "c4x")


def call(name, params, qubits):
    angles = f"({', '.join(map(str, ANGLES[:params]))})" if params else ""
    return f"{name}{angles} {', '.join(f'q[{q}]' for q in OPERANDS[:qubits])};\n"


def sources():
    for (params, qubits), names in STDGATES.items():
        for name in names.split():
            yield "qasm3", name, f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[5] q;\n{call(name, params, qubits)}'
    for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS:
        if gate.name != "delay":
            line = "u0(1) q[0];\n" if gate.name == "u0" else call(gate.name, gate.num_params, gate.num_qubits)
            yield "qasm2", gate.name, f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[5];\n{line}'
    for name in BRAKET_GATES.split():
        kind = getattr(Gate, name)
        gate = kind(*ANGLES[: len(inspect.signature(kind).parameters)])
        line = Circuit([Instruction(gate, OPERANDS[: gate.qubit_count])]).to_ir("OPENQASM").source.splitlines()[3]
        yield "braket", name, f"OPENQASM 3.0;\nqubit[5] q;\n{line}\n"
    for name in QUIL_GATES.split():
        turns = callable(QUANTUM_GATES[name])
        qubits = len(QUANTUM_GATES[name](0) if turns else QUANTUM_GATES[name]).bit_length() - 1
        yield "quil", name, pyquil.Program(pyquil.quilbase.Gate(name, ANGLES[:turns], OPERANDS[:qubits])).out()
    for line in QUIL_MODIFIED:
        yield "quil", line, line + "\n"


SOURCES = [pytest.param(form, name, text, id=f"{form}-{name}") for form, name, text in sources()]


@cache
def unitary(form, text):
    return load(form, text).unitary(WIDTH)


@pytest.mark.parametrize(("source_form", "name", "source"), SOURCES)
def test_gate_keeps_its_matrix_in_every_format(walshc, source_form, name, source):
    for form in FORMATS:
        output = walshc.compile(source, form, "-O", 0, "--basis", "keep")
        # Nothing tells Braket's U from the specification's in so small a file, and they differ by a phase.
        keeps_phase = form == "qasm3" and name != "U"
        error = distance(unitary(form, output.text), unitary(source_form, source), up_to_phase=not keeps_phase)
        assert error < 1e-12, output.text
        if form == source_form and name not in QELIB_COMPOUND:
            assert len(load(form, output.text).gates) == 1, output.text


@pytest.mark.parametrize(("source_form", "name", "source"), [s for s in SOURCES if s.values[1] not in QELIB_COMPOUND])
def test_modified_gate_keeps_its_matrix_in_qiskit(walshc, source_form, name, source):
    """A control makes the phase of a gate's definition observable."""
    text = walshc.compile(source, "qasm3", "-O", 0, "--basis", "keep").text
    *start, line = text.splitlines()
    head, _, operands = line.partition(" q[")
    control = next(q for q in range(WIDTH) if f"q[{q}]" not in line)
    start = [row for row in start if not row.startswith(("//", "qubit", "gphase"))]
    modified = "\n".join([*start, "qubit[5] q;", f"negctrl @ inv @ {head} q[{control}], q[{operands}"])

    gate = load("qasm3", text)
    gate.phase = 0
    control_is_zero = np.diag(1 - (np.arange(2**WIDTH) >> control & 1))
    want = gate.unitary(WIDTH).conj().T @ control_is_zero + np.eye(2**WIDTH) - control_is_zero
    output = walshc.compile(modified, "qasm3", "-O", 0, "--basis", "keep")
    assert distance(unitary("qasm3", output.text), want, up_to_phase=False) < 1e-9, output.text


def test_default_qasm2_needs_only_the_original_library(walshc):
    lines = "".join(
        call(g.name, g.num_params, g.num_qubits)
        for g in qasm2.LEGACY_CUSTOM_INSTRUCTIONS
        if g.builtin and g.name not in ("u0", "delay")
    )
    source = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[5];\n{lines}'
    text = walshc.compile(source, "qasm2", "--keep-order").text
    assert qasm2.loads(text, strict=True).num_qubits == WIDTH
    assert distance(unitary("qasm2", text), unitary("qasm2", source), up_to_phase=True) < 1e-8
