"""Circuits with classical control give the same outcomes on walshc's simulator and on the vendors'."""

import pytest
from qiskit import qasm3

from loaders import qiskit_circuit
from outcomes import implausible, run_aer, run_braket, run_quil


def register_sizes(circuit):
    return {register.name: register.size for register in circuit.cregs}


@pytest.mark.files("corpus/dynamic/*.qasm")
@pytest.mark.parametrize("form", ["source", "qasm3", "qasm2"])
def test_corpus_agrees_with_aer(walshc, path, form):
    exact = walshc.probabilities(path)
    text = path.read_text() if form == "source" else walshc.compile(path, form).text
    circuit = qiskit_circuit(form, text)
    assert implausible(run_aer(circuit, 4000), register_sizes(circuit), exact) == []
    for name, distribution in walshc.probabilities(text).items():
        for value in distribution.keys() | exact[name].keys():
            assert distribution.get(value, 0) == pytest.approx(exact[name].get(value, 0), abs=1e-8)


# Each condition on the bits of c, with what it means. None is the same with c reversed.
CONDITIONS = {
    "c[0]": lambda c: c & 1 == 1,
    "!c[2]": lambda c: c & 4 == 0,
    "c == 6": lambda c: c == 6,
    "c != 1": lambda c: c != 1,
    "uint[3](c) < 3": lambda c: c < 3,
    "uint[3](c) >= 5": lambda c: c >= 5,
    "c[0] && !c[1]": lambda c: c & 3 == 1,
    "c[1] || !c[2]": lambda c: c & 6 != 4,
    "c[0] != c[1]": lambda c: c & 3 in (1, 2),
    "(c[0] ^ c[1] ^ c[2]) == 1 && c != 4": lambda c: c in (1, 2, 7),
}


def sample(form, text, width):
    if form == "braket":
        return run_braket(text, 200)
    if form == "quil":
        return run_quil(text, width, 100)
    return run_aer(qiskit_circuit(form, text), 200)


@pytest.mark.parametrize("form", ["qasm3", "qasm2", "braket", "quil"])
@pytest.mark.parametrize("condition", CONDITIONS)
def test_condition_picks_the_same_branch(walshc, condition, form):
    source = f"""OPENQASM 3.0;
        include "stdgates.inc";
        qubit[3] coins; qubit[2] marks; bit[3] c; bit[2] taken;
        h coins;
        c = measure coins;
        if ({condition}) {{ x marks[0]; }} else {{ x marks[1]; }}
        taken = measure marks;"""
    seen = set(sample(form, walshc.compile(source, form).text, width=5))
    holds = CONDITIONS[condition]
    assert seen == {(c & 1, c >> 1 & 1, c >> 2, holds(c), not holds(c)) for c in range(8)}


@pytest.mark.parametrize("form", ["qasm3", "qasm2", "braket", "quil"])
def test_switch_picks_the_same_case(walshc, form):
    source = """OPENQASM 3.1;
        include "stdgates.inc";
        qubit[2] coins; qubit[2] marks; bit[2] c; bit[2] taken;
        h coins;
        c = measure coins;
        switch (uint[2](c)) { case 0, 1 { x marks[0]; } case 2 { x marks[1]; } default { x marks; } }
        taken = measure marks;"""
    seen = set(sample(form, walshc.compile(source, form).text, width=4))
    assert seen == {(0, 0, 1, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 1, 1)}


@pytest.mark.parametrize("form", ["qasm3", "braket", "quil"])
def test_loop_repeats_until_success(walshc, form):
    source = """OPENQASM 3.0;
        include "stdgates.inc";
        qubit[2] q; bit[2] c;
        h q[0];
        c[0] = measure q[0];
        while (c[0]) { x q[1]; h q[0]; c[0] = measure q[0]; }
        c[1] = measure q[1];"""
    # An odd number of rounds has probability 1/4 + 1/16 + ... = 1/3.
    shots = sample(form, walshc.compile(source, form).text, width=2)
    assert implausible(shots, {"c": 2}, {"c": {"00": 2 / 3, "10": 1 / 3}}) == []


def test_braket_takes_a_condition_on_a_bit_that_is_not_yet_measured(walshc):
    source = """OPENQASM 2.0;
        include "qelib1.inc";
        qreg q[2]; creg c[2];
        x q[0];
        measure q[0] -> c[0];
        if (c == 1) x q[1];
        measure q[1] -> c[1];"""
    assert set(run_braket(walshc.compile(source, "braket").text, 10)) == {(1, 1)}


def test_reserved_names_are_changed_to_ones_that_qiskit_loads(walshc):
    source = "OPENQASM 2.0;\nqreg input[1];\ncreg bit[1];\ncreg x[1];\nmeasure input[0] -> x[0];\n"
    assert register_sizes(qasm3.loads(walshc.compile(source, "qasm3").text)) == {"bit_1": 1, "x_1": 1}


@pytest.mark.parametrize("form", ["qasm3", "qasm2"])
def test_qiskit_reads_a_delay(walshc, form):
    (delay,) = qiskit_circuit(form, walshc.compile("OPENQASM 3.0; qubit q; delay[80dt] q;", form).text).data
    assert (delay.name, delay.params, delay.operation.unit) == ("delay", [80], "dt")


def test_sampling_check_can_fail():
    shots = [(0,)] * 600 + [(1,)] * 400
    assert implausible(shots, {"c": 1}, {"c": {"0": 0.6, "1": 0.4}}) == []
    assert implausible(shots, {"c": 1}, {"c": {"0": 0.5, "1": 0.5}}) != []
    assert implausible([(0,)] * 999 + [(1,)], {"c": 1}, {"c": {"0": 1.0}}) != []
