"""The library circuits, as Qiskit and Aer see them, against their definitions."""

import json

import numpy as np
import pytest
from qiskit import qasm3
from scipy.linalg import hadamard

from harness import FORMATS
from loaders import distance, from_qiskit, load, place, random_state
from outcomes import aer


def sequency_matrix(qubits):
    """The Hadamard matrix with its rows in order of their sign changes."""
    rows = hadamard(2**qubits)
    return rows[np.argsort(np.count_nonzero(np.diff(rows), axis=1))] / np.sqrt(2**qubits)


def flip_in_band(state, qubits, start, end):
    """Flips the flag, which is the qubit after the data."""
    flipped = state.reshape(2, 2**qubits).copy()
    flipped[:, start:end] = flipped[::-1, start:end].copy()
    return flipped.ravel()


def with_work_qubits(state, width):
    return np.pad(state, (0, 2**width - len(state)))


def flag_probability_on_aer(path):
    circuit = qasm3.load(str(path))
    (measurement,) = (instruction for instruction in circuit.data if instruction.name == "measure")
    assert [register.size for register in circuit.cregs] == [1]
    circuit.remove_final_measurements()
    circuit.save_probabilities(measurement.qubits)
    return aer().run(circuit, shots=1).result().data()["probabilities"][1]


@pytest.mark.files("signals/ecg1024.txt")
def test_aer_finds_the_energy_of_an_ecg_band(walshc, path, tmp_path):
    printed = walshc.run("band", path, "--band", "37:201", "-o", tmp_path / "ecg.qasm")
    assert "0.144481136204" in printed
    assert flag_probability_on_aer(tmp_path / "ecg.qasm") == pytest.approx(0.144481136204, abs=1e-9)


@pytest.mark.parametrize(("start", "end"), [(0, 1), (3, 22), (16, 32), (0, 32)])
def test_aer_finds_the_energy_of_a_random_signal(walshc, tmp_path, start, end):
    signal = np.random.default_rng(start + end).normal(size=32)
    np.savetxt(tmp_path / "signal.txt", signal)
    want = np.sum((sequency_matrix(5) @ signal)[start:end] ** 2) / np.sum(signal**2)

    answer = walshc.run(
        "band", tmp_path / "signal.txt", "--band", f"{start}:{end}", "--json", "-o", tmp_path / "c.qasm"
    )
    assert json.loads(answer)["bands"][0]["energy"] == pytest.approx(want, abs=1e-9)
    assert flag_probability_on_aer(tmp_path / "c.qasm") == pytest.approx(want, abs=1e-9)


@pytest.mark.parametrize("qubits", [1, 2, 3, 6])
def test_qwht_is_the_sequency_matrix(walshc, qubits):
    unitary = load("qasm3", walshc.run("gen", "qwht", "--qubits", qubits)).unitary(qubits)
    assert distance(unitary, sequency_matrix(qubits), up_to_phase=False) < 1e-12


@pytest.mark.parametrize("work", [(), ("--work", 1), ("--work", 0)], ids=["any", "one", "none"])
@pytest.mark.parametrize(("qubits", "start", "end"), [(3, 2, 5), (3, 0, 8), (4, 7, 8), (5, 0, 11), (6, 37, 59)])
def test_oracle_flips_the_flag_in_the_band(walshc, qubits, start, end, work):
    circuit = qasm3.loads(walshc.run("gen", "oracle", "--qubits", qubits, "--band", f"{start}:{end}", *work))
    state = random_state(qubits + 1, seed=2)
    got = from_qiskit(circuit).evolve(with_work_qubits(state, circuit.num_qubits))
    want = with_work_qubits(flip_in_band(state, qubits, start, end), circuit.num_qubits)
    assert distance(got, want, up_to_phase=False) < 1e-12


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(("qubits", "start", "end"), [(3, 2, 5), (6, 11, 50)])
def test_compiled_detector_transforms_then_flags(walshc, form, qubits, start, end):
    output = walshc.compile(walshc.run("gen", "detect", "--qubits", qubits, "--band", f"{start}:{end}"), form)
    initial, final = output.report["initial_layout"], output.report["final_layout"]
    state = random_state(qubits + 1, seed=3)
    want = flip_in_band(np.kron(np.eye(2), sequency_matrix(qubits)) @ state, qubits, start, end)

    got = load(form, output.text).evolve(place(with_work_qubits(state, len(initial)), initial))
    assert distance(got, place(with_work_qubits(want, len(final)), final), up_to_phase=form != "qasm3") < 2e-9
