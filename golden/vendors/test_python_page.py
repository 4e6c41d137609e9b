"""The code of docs/python.md, taken from the page, keeps what circuits do on the vendors' own simulators."""

import os
import re

import numpy as np
import pytest
from braket.circuits import Circuit, FreeParameter, observables
from braket.devices import LocalSimulator
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Clbit, Parameter, Qubit
from qiskit.circuit.library import UGate, UnitaryGate
from qiskit.circuit.random import random_circuit
from qiskit.primitives import StatevectorEstimator
from qiskit.quantum_info import Operator, Statevector, random_clifford, random_statevector, random_unitary
from qiskit_aer.primitives import EstimatorV2, SamplerV2
from qiskit_ibm_runtime.utils.utils import is_isa_circuit

from harness import ROOT
from test_devices import device_file, emulator, ibm_flags, ibm_target, needs_data


@pytest.fixture(scope="module")
def page(walshc):
    """The names that the page's blocks define, run in order."""
    names = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(walshc.binary.parent), prepend=os.pathsep)
        text = (ROOT / "docs/python.md").read_text(encoding="utf-8")
        exec("\n".join(re.findall(r"^```python\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)), names)
        yield names


def test_qiskit_example(page):
    compiled, _, values = page["pub"]
    assert compiled.num_qubits == 156
    assert list(compiled.parameters) == list(page["ansatz"].parameters)
    source_observable = page["SparsePauliOp"](["ZZII", "IXIZ"], [1, 0.5])
    want = StatevectorEstimator().run([(page["ansatz"], source_observable, values)]).result()[0].data.evs
    assert abs(want) > 0.01
    assert EstimatorV2().run([page["pub"]]).result()[0].data.evs == pytest.approx(want, abs=1e-9)


@pytest.mark.parametrize("seed", range(2))
def test_qiskit_layout_gives_back_the_operator(page, seed):
    # The qubits are not in the order of their registers, and one is in none.
    named = QuantumRegister(3, "input")
    circuit = QuantumCircuit([named[2], Qubit(), named[0], named[1]], named)
    circuit.compose(random_circuit(4, depth=4, max_operands=3, seed=seed), inplace=True)
    circuit.append(UGate(1, 2, 3).control(2, ctrl_state=1, annotated=False), [3, 0, 1])
    circuit.append(UnitaryGate(random_unitary(4, seed=seed)), [2, 0])
    circuit.swap(0, 1)
    circuit.swap(1, 3)
    compiled = page["compile_qiskit"](circuit, "--coupling", "line:4", "--initial-layout", "2,0,3,1")
    assert compiled.layout.initial_index_layout() == [2, 0, 3, 1] != compiled.layout.final_index_layout()
    assert Operator.from_circuit(compiled).equiv(circuit, atol=1e-8)

    wider = page["compile_qiskit"](circuit, "--coupling", "line:7", "--initial-layout", "5,0,3,1")
    padded = QuantumCircuit(7).compose(circuit, wider.layout.final_index_layout())
    assert Statevector(wider).equiv(Statevector(padded), atol=1e-8)


@needs_data
@pytest.mark.parametrize("device", ["kingston", "sherbrooke"])
def test_qiskit_registers_and_conditions_on_a_device(page, device):
    first, last = ClassicalRegister(2, "output"), ClassicalRegister(3, "a")
    circuit = QuantumCircuit(QuantumRegister(3, "r"), first, ClassicalRegister(1, "unused"), last)
    circuit.rx(Parameter("my angle"), 0)
    circuit.cx(0, 2)
    circuit.measure([1, 2], first)
    with circuit.if_test((first, 2)):
        circuit.x(1)
    circuit.x(2)
    circuit.measure(range(3), last)
    compiled = page["compile_qiskit"](circuit, *ibm_flags(device))
    assert is_isa_circuit(compiled, ibm_target(device)) == ""
    assert compiled.cregs == circuit.cregs
    data = SamplerV2().run([(compiled, {"my angle": np.pi})], shots=20).result()[0].data
    assert (data["output"].get_counts(), data["a"].get_counts()) == ({"10": 20}, {"011": 20})


@pytest.mark.parametrize("target", ["generic", "ibm-heron"])
def test_qiskit_switches_and_nested_conditions(page, target):
    syndrome, out = ClassicalRegister(2, "syndrome"), ClassicalRegister(2, "out")
    circuit = QuantumCircuit(QuantumRegister(4), syndrome, out)
    circuit.h([0, 1])
    circuit.measure([0, 1], syndrome)
    with circuit.switch(syndrome) as case:
        with case(0):
            circuit.x(2)
        with case(1, 2):
            circuit.x(3)
        with case(case.DEFAULT):
            circuit.x([2, 3])
    with circuit.switch(syndrome[0]) as case, case(True), circuit.if_test((syndrome, 1)):
        circuit.x(2)
    circuit.measure([2, 3], out)
    compiled = page["compile_qiskit"](circuit, "--target", target)
    data = SamplerV2(seed=1).run([compiled], shots=100).result()[0].data
    seen = set(zip(data["syndrome"].get_bitstrings(), data["out"].get_bitstrings(), strict=True))
    assert seen == {("00", "01"), ("01", "11"), ("10", "10"), ("11", "11")}


def test_qiskit_states_and_cliffords(page):
    circuit = QuantumCircuit(4)
    circuit.initialize(random_statevector(4, seed=1), [3, 0])
    circuit.prepare_state(random_statevector(4, seed=2), [1, 2])
    circuit.append(random_clifford(3, seed=3), [0, 1, 3])
    assert Statevector(page["compile_qiskit"](circuit, "--keep-order")).equiv(Statevector(circuit), atol=1e-8)


def test_qiskit_parameters_stay_when_their_gates_cancel(page):
    gone, kept, phase = Parameter("a"), Parameter("b"), Parameter("c")
    circuit = QuantumCircuit(1, global_phase=phase)
    circuit.rz(gone, 0)
    circuit.rz(-gone, 0)
    circuit.ry(kept, 0)
    bound = page["compile_qiskit"](circuit).assign_parameters([1, 2, 3])
    assert Operator(bound).equiv(circuit.assign_parameters([1, 2, 3]))


def test_refusals_say_why(page):
    with pytest.raises(ValueError, match="one register"):
        page["compile_qiskit"](QuantumCircuit([Qubit(), Clbit()]))
    with pytest.raises(RuntimeError, match="did you mean ibm-heron"):
        page["compile_qiskit"](QuantumCircuit(1), "--target", "heron")


def test_braket_example(page):
    assert set(page["counts"]) == {"000", "101"}
    assert page["counts"]["101"] == pytest.approx(1000 * np.sin(0.5) ** 2, abs=80)  # six deviations


def scattered():
    """Leaves qubits 2, 5, 7 and 9 as 1, 0, 0 and 1 at an angle of π."""
    return Circuit().rx(9, FreeParameter("theta")).x(5).ccnot(9, 5, 7).swap(2, 7).x(5, control=2).h(7).h(7)


@pytest.mark.parametrize("target", ["braket", "iqm-garnet", "ionq-forte"])
@pytest.mark.parametrize(("measured", "want"), [(None, "1001"), ([9, 2, 5], "110")])
def test_braket_bits_keep_their_order(page, target, measured, want):
    circuit = scattered().measure(measured) if measured else scattered()
    compiled, layout = page["compile_braket"](circuit, "--target", target)
    result = LocalSimulator().run(compiled, shots=10, inputs={"theta": np.pi}).result()
    assert result.measurement_counts == {want: 10}
    assert result.measured_qubits == [layout[qubit] for qubit in measured or (2, 5, 7, 9)]


@pytest.mark.parametrize("target", ["braket", "iqm-garnet"])
def test_braket_result_types_follow_their_qubits(page, target):
    circuit = scattered().expectation(observables.Z(2) @ observables.Z(5)).probability([7, 9])
    compiled, _ = page["compile_braket"](circuit, "--target", target)
    expectation, probabilities = LocalSimulator().run(compiled, shots=10, inputs={"theta": np.pi}).result().values
    assert (expectation, list(probabilities)) == (-1, [0, 1, 0, 0])


@needs_data
@pytest.mark.parametrize("device", ["iqm_garnet", "rigetti_cepheus", "ionq_forte"])
def test_braket_emulator_takes_the_result(page, device):
    compiled, _ = page["compile_braket"](scattered(), "--target", device_file(f"braket_{device}"))
    emulator(device).validate(compiled)
