"""The public benchmarks compile to every format, and the vendors agree on what the narrow ones do."""

import re

import pytest
from qiskit import qasm2

from harness import FORMATS
from loaders import distance, load, place, random_state

NARROW = 15


def width(path):
    return sum(int(size) for size in re.findall(r"^qreg \w+\[(\d+)\]", path.read_text(), re.MULTILINE))


@pytest.mark.files("corpus/bench/*.qasm", where=lambda path: width(path) <= NARROW)
@pytest.mark.parametrize("form", FORMATS)
def test_narrow_circuit_does_the_same_to_a_random_state(walshc, path, form):
    source = load("qasm2", path.read_text())
    output = walshc.compile(path, form)
    loaded = load(form, output.text)
    initial, final = output.report["initial_layout"], output.report["final_layout"]

    state = random_state(width(path), seed=1)
    got, want = loaded.evolve(place(state, initial)), place(source.evolve(state), final)
    assert distance(got, want, up_to_phase=form != "qasm3") < 2e-9
    assert loaded.measured == {bit: final[qubit] for bit, qubit in source.measured.items()}


@pytest.mark.files("corpus/bench/*.qasm", where=lambda path: width(path) > NARROW)
def test_wide_circuit_is_verified_and_has_the_reported_cost(walshc, path):
    """Qiskit's OpenQASM 2 parser is the one that is quick enough for these."""
    outputs = {form: walshc.compile(path, form) for form in FORMATS}
    output = outputs["qasm2"]
    circuit = qasm2.loads(output.text, strict=True)
    assert circuit.num_qubits == width(path)
    assert circuit.count_ops().get("cx", 0) == output.report["two_qubit_gates"]
