"""Seeded random circuits that other libraries export mean to walshc what they mean to those libraries."""

import inspect
import random

import cirq
import numpy as np
import pyquil
import pyquil.gates
import pytest
import pytket
import pytket.qasm
from braket.circuits import Circuit, FreeParameter, Gate, Instruction
from pyquil.quilatom import Parameter as QuilParameter
from pyquil.quilatom import quil_cos, quil_sin
from pyquil.quilbase import DefGate
from pyquil.simulation.tools import program_unitary
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.circuit import Parameter
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator
from scipy.stats import unitary_group

from harness import FORMATS
from loaders import distance, from_quil, load, place, qiskit_circuit
from outcomes import implausible, run_aer

WIDTH = 4
SEEDS = range(6)
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def little_endian(unitary):
    """Converts from the libraries that take qubit 0 as the most significant."""
    reverse = range(WIDTH - 1, -1, -1)
    return place(place(np.asarray(unitary, dtype=complex), reverse).T, reverse).T


def assert_means(walshc, text, unitary, seed, *flags, tolerance=1e-8):
    """Holds the simulator against the first column, and an output against the whole matrix. Exports lose the phase."""
    assert distance(np.array(walshc.statevector(text, *flags)), unitary[:, 0], up_to_phase=True) < tolerance, text
    form = FORMATS[seed % len(FORMATS)]
    output = walshc.compile(text, form, "--keep-order", *flags)
    assert distance(load(form, output.text).unitary(WIDTH), unitary, up_to_phase=True) < tolerance, text


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps], ids=["qasm2", "qasm3"])
def test_qiskit(walshc, seed, dumps):
    circuit = random_circuit(WIDTH, depth=12, max_operands=4, seed=seed)
    assert_means(walshc, dumps(circuit), Operator(circuit).data, seed)


@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_qiskit_with_conditions(walshc, seed, form):
    draw = random.Random(seed)
    first, last = ClassicalRegister(2, "first"), ClassicalRegister(WIDTH, "last")
    circuit = QuantumCircuit(QuantumRegister(WIDTH, "q"), first, last)
    for step in range(4):
        circuit.compose(random_circuit(WIDTH, depth=2, max_operands=2, seed=100 * seed + step), inplace=True)
        a, b = draw.sample(range(WIDTH), 2)
        circuit.measure(a, first[step % 2])
        if step == 2:
            circuit.reset(a)
        by_bit = form == "qasm3" and step % 2
        with circuit.if_test((first[1], draw.randrange(2)) if by_bit else (first, draw.randrange(2))) as otherwise:
            circuit.ry(draw.uniform(1, 3), b)
        if form == "qasm3":
            with otherwise:
                circuit.h(a)
                circuit.cx(a, b)
    circuit.measure(range(WIDTH), last)

    text, sizes = {"qasm2": qasm2, "qasm3": qasm3}[form].dumps(circuit), {"first": 2, "last": WIDTH}
    exact = walshc.probabilities(text)
    assert implausible(run_aer(circuit, 4000), sizes, exact) == []
    assert implausible(run_aer(qiskit_circuit(form, walshc.compile(text, form).text), 4000), sizes, exact) == []


def test_qiskit_with_parameters(walshc, seed):
    draw = random.Random(seed)
    values = {name: draw.uniform(-3, 3) for name in ("t2", "t10", "alpha")}
    symbols = [Parameter(name) for name in values]
    circuit = QuantumCircuit(WIDTH)
    for step in range(6):
        circuit.compose(random_circuit(WIDTH, depth=1, max_operands=2, seed=100 * seed + step), inplace=True)
        x, y = symbols[step % 3], draw.choice(symbols)
        a, b = draw.sample(range(WIDTH), 2)
        draw.choice([circuit.rx, circuit.ry, circuit.p])(draw.choice([x, x / 2 - y, x * y, 0.3 - 2 * x]), a)
        draw.choice([circuit.rzz, circuit.crx, circuit.cp])(x + 1, a, b)
    text, want = qasm3.dumps(circuit), Operator(circuit.assign_parameters(values)).data
    assert_means(walshc, text, want, seed, *(f"--set={name}={value}" for name, value in values.items()))

    late = qasm3.loads(walshc.compile(text, "qasm3", "--keep-order").text).assign_parameters(values)
    assert distance(Operator(late).data, want, up_to_phase=True) < 1e-8
    late = Circuit.from_ir(walshc.compile(text, "braket", "--keep-order").text).make_bound_circuit(values)
    assert distance(little_endian(late.to_unitary()), want, up_to_phase=True) < 1e-8
    late = pyquil.Program(walshc.compile(text, "quil", "--keep-order").text)
    assert distance(from_quil(late, values).unitary(WIDTH), want, up_to_phase=True) < 1e-8


TKET_GATES = {
    (0, 1): "X Y Z H S Sdg T Tdg SX SXdg V Vdg",
    (1, 1): "Rx Ry Rz U1",
    (2, 1): "U2",
    (3, 1): "U3 TK1",
    (0, 2): "CX CY CZ CH CV CSX SWAP ECR ZZMax ISWAPMax",
    (1, 2): "CRx CRy CRz CU1 XXPhase YYPhase ZZPhase ISWAP",
    (2, 2): "FSim",
    (3, 2): "CU3 TK2",
    (0, 3): "CCX CSWAP BRIDGE",
}


def test_tket(walshc, seed):
    draw = random.Random(seed)
    gates = [(name, *shape) for shape, names in TKET_GATES.items() for name in names.split()]
    circuit = pytket.Circuit(WIDTH)
    for name, params, qubits in draw.sample(gates, 25):
        angles = [draw.uniform(-2, 2) for _ in range(params)]
        circuit.add_gate(getattr(pytket.OpType, name), angles, draw.sample(range(WIDTH), qubits))
    assert_means(walshc, pytket.qasm.circuit_to_qasm_str(circuit), little_endian(circuit.get_unitary()), seed)


@pytest.mark.parametrize("version", ["2.0", "3.0"])
def test_cirq(walshc, seed, version):
    draw = random.Random(seed)
    fixed = [cirq.X, cirq.Y, cirq.Z, cirq.H, cirq.S, cirq.T, cirq.CNOT, cirq.CZ, cirq.SWAP, cirq.ISWAP, cirq.CCX]
    gates = [*fixed, *(gate ** draw.uniform(-1, 1) for gate in fixed), cirq.X**0.5, cirq.X**-0.5, cirq.S**-1]
    gates += [cirq.CSWAP, cirq.CCZ, cirq.rx(draw.random()), cirq.PhasedXPowGate(phase_exponent=0.3, exponent=0.7)]
    qubits = cirq.LineQubit.range(WIDTH)
    circuit = cirq.Circuit(cirq.H.on_each(qubits))
    circuit.append(gate.on(*draw.sample(qubits, gate.num_qubits())) for gate in draw.sample(gates, 20))
    # Cirq rounds each angle to ten places, and decomposes what the language lacks to about eight.
    assert_means(walshc, circuit.to_qasm(version=version), little_endian(circuit.unitary()), seed, tolerance=1e-6)


BRAKET_GATES = """X Y Z H S Si T Ti V Vi Rx Ry Rz PhaseShift U PRx GPi GPi2 CNot CY CZ CV CPhaseShift CPhaseShift01
    Swap ISwap PSwap XY ECR XX YY ZZ MS CCNot CSwap"""


def test_braket(walshc, seed):
    draw = random.Random(seed)
    circuit = Circuit().h(range(WIDTH)).rx(1, FreeParameter("theta"))
    for name in draw.sample(BRAKET_GATES.split(), 25):
        kind = getattr(Gate, name)
        gate = kind(*(draw.uniform(-3, 3) for _ in inspect.signature(kind).parameters))
        control, *targets = draw.sample(range(WIDTH), gate.qubit_count + 1)
        modifiers = draw.choice([{}, {}, {"power": -1}, {"control": control, "control_state": draw.randrange(2)}])
        circuit.add_instruction(Instruction(gate, targets, **modifiers))
    circuit.unitary(draw.sample(range(WIDTH), 2), unitary_group.rvs(4, random_state=seed))
    want = little_endian(circuit.make_bound_circuit({"theta": 0.7}).to_unitary())
    assert_means(walshc, circuit.to_ir("OPENQASM").source, want, seed, "--set", "theta=0.7")


QUIL_GATES = {
    (0, 1): "X Y Z H S T",
    (1, 1): "RX RY RZ PHASE",
    (3, 1): "U",
    (0, 2): "CNOT CZ SWAP ISWAP",
    (1, 2): "CPHASE CPHASE00 CPHASE01 CPHASE10 PSWAP XY RXX RYY RZZ",
    (2, 2): "FSIM",
    (0, 3): "CCNOT CSWAP",
}


def test_pyquil(walshc, seed):
    draw = random.Random(seed)
    gates = [(name, *shape) for shape, names in QUIL_GATES.items() for name in names.split()]
    program = pyquil.Program([pyquil.gates.H(qubit) for qubit in range(WIDTH)])
    for name, params, qubits in draw.sample(gates, 20):
        extra, *targets = draw.sample(range(WIDTH), qubits + 1)
        gate = getattr(pyquil.gates, name)(*(draw.uniform(-3, 3) for _ in range(params)), *targets)
        match draw.randrange(5):
            case 0:
                gate = gate.dagger()
            case 1:
                gate = gate.controlled(extra)
            case 2 if params:
                gate = gate.forked(extra, [draw.uniform(-3, 3) for _ in range(params)])
        program += gate
    want = program_unitary(program, WIDTH)

    matrix, angle = unitary_group.rvs(4, random_state=seed), QuilParameter("t")
    fixed = DefGate("FIXED", matrix)
    turn = DefGate("TURN", [[quil_cos(angle), -quil_sin(angle)], [quil_sin(angle), quil_cos(angle)]], [angle])
    program += [fixed, turn, fixed.get_constructor()(1, 0), turn.get_constructor()(0.4)(0)]
    want = np.kron(np.eye(4), matrix) @ want
    want = program_unitary(pyquil.Program(pyquil.gates.RY(0.8, 0)), WIDTH) @ want
    assert_means(walshc, program.out(), want, seed)
