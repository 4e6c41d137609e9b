"""The loop through hardware, with the vendors' simulators as the machines, and the paper's circuit under noise."""

import collections
import json

import numpy as np
import pytest
from braket.default_simulator import StateVectorSimulator
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit.library import StatePreparation
from qiskit.converters import circuit_to_dag
from qiskit.synthesis import synth_integer_comparator_2s, synth_integer_comparator_greedy, synth_qft_full
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime import RuntimeEncoder
from qiskit_ibm_runtime.models import BackendConfiguration, BackendProperties
from qiskit_ibm_runtime.utils.backend_converter import convert_to_target

from loaders import distance, from_qiskit, load
from test_band import sequency_matrix
from test_devices import device_file, ibm_flags, needs_data

SIGNAL = np.array([0.9, 0.4, 0.6, 0.7, 0.1, -0.8, 0.5, -0.2])
PAPER_SIGNALS = {"constant": [1] * 8, "edge": [1] * 6 + [-1] * 2, "alternating": [1, -1] * 4}
PAPER_BANDS = [(0, 2), (2, 5), (5, 8)]
EPSILONS = {"shots": 0.03, "mlqae": 0.01, "qpe": 0.2, "windowed": 0.08}


def energy(signal, start, end):
    return float(np.sum((sequency_matrix(3) @ signal)[start:end] ** 2) / np.dot(signal, signal))


def make_plan(walshc, folder, method, *flags):
    """Returns the text and the shots of each circuit for the band 2:5."""
    np.savetxt(folder / "signal.txt", SIGNAL)
    precision = ("--epsilon", EPSILONS[method], "--alpha", 0.01)
    walshc.run(
        "band", folder / "signal.txt", "--band", "2:5", "--estimate", method, *precision, "--plan", folder, *flags
    )
    plan = json.loads((folder / "plan.json").read_text())
    return [((folder / circuit["file"]).read_text(), circuit["shots"]) for circuit in plan["circuits"]]


def conclude(walshc, folder, texts, *flags):
    """Saves each text as a result file, and returns the band, whose interval must hold the truth."""
    paths = [folder / f"result-{index}.json" for index in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    (band,) = json.loads(walshc.run("estimate", folder, *paths, "--json", *flags))["bands"]
    assert band["interval"][0] <= energy(SIGNAL, 2, 5) <= band["interval"][1]
    return band


@pytest.mark.parametrize("method", EPSILONS)
def test_a_plan_run_on_aer(walshc, tmp_path, method):
    plan = make_plan(walshc, tmp_path, method, "--target", "ibm-heron")
    pubs = [(qasm3.loads(text), None, shots) for text, shots in plan]
    sampled = SamplerV2(seed=5).run(pubs).result()
    arrays = [next(iter(pub.data.items())) for pub in sampled]
    rest = [
        {"data": {name: {"samples": [hex(int(shot, 2)) for shot in bits.get_bitstrings()], "num_bits": bits.num_bits}}}
        for name, bits in arrays
    ]
    band = conclude(walshc, tmp_path, [json.dumps(sampled, cls=RuntimeEncoder)])
    assert band["energy"] == pytest.approx(energy(SIGNAL, 2, 5), abs=EPSILONS[method])
    assert band["shots"] == sum(shots for _, shots in plan)
    assert conclude(walshc, tmp_path, [json.dumps({"results": rest})]) == band
    assert conclude(walshc, tmp_path, [json.dumps(bits.get_counts()) for _, bits in arrays]) == band

    results = [AerSimulator(seed_simulator=6).run(circuit, shots=shots).result() for circuit, _, shots in pubs]
    band = conclude(walshc, tmp_path, [json.dumps(result.to_dict(), default=str) for result in results])
    assert conclude(walshc, tmp_path, [json.dumps(result.get_counts()) for result in results]) == band


@pytest.mark.parametrize(
    ("method", "target"), [("mlqae", "braket"), ("qpe", "braket"), ("windowed", "braket"), ("shots", "iqm-garnet")]
)
def test_a_plan_run_on_brakets_simulator(walshc, tmp_path, method, target):
    plan = make_plan(walshc, tmp_path, method, "--target", target)
    np.random.seed(7)  # the simulator has no seed of its own
    results = [StateVectorSimulator().run(Program(source=text), shots=shots) for text, shots in plan]
    band = conclude(walshc, tmp_path, [result.json() for result in results])
    assert band["energy"] == pytest.approx(energy(SIGNAL, 2, 5), abs=EPSILONS[method])


def test_brakets_counts_need_their_bit_order(walshc, tmp_path):
    ((text, shots),) = make_plan(walshc, tmp_path, "qpe", "--target", "braket")
    np.random.seed(8)
    counts = json.dumps(LocalSimulator().run(Program(source=text), shots=shots).result().measurement_counts)
    conclude(walshc, tmp_path, [counts], "--bit-order", "braket")
    with pytest.raises(RuntimeError, match="at which end bit 0 is"):
        conclude(walshc, tmp_path, [counts])


@pytest.mark.parametrize("qubits", [1, 4])
def test_qft_is_qiskits(walshc, qubits):
    ours = load("qasm3", walshc.run("gen", "qft", "--qubits", qubits)).unitary(qubits)
    assert distance(ours, from_qiskit(synth_qft_full(qubits)).unitary(qubits), up_to_phase=False) < 1e-12


@pytest.fixture(scope="module")
def kingston():
    configuration = BackendConfiguration.from_dict(json.loads(device_file("ibm_kingston_conf").read_text()))
    properties = BackendProperties.from_dict(json.loads(device_file("ibm_kingston_props").read_text()))
    return convert_to_target(configuration, properties)


def noisy_simulator(target, circuit):
    """Has the errors of NoiseModel.from_backend, less those of the gates and qubits that the circuit does not use."""
    used = collections.defaultdict(dict)
    for step in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        used[step.name][qubits] = target[step.name][qubits]
    part = Target(num_qubits=target.num_qubits, qubit_properties=target.qubit_properties)
    for name, places in used.items():
        part.add_instruction(target.operation_from_name(name), places)
    noise = NoiseModel(basis_gates=list(used))
    for name, qubits, error in basic_device_gate_errors(target=part):
        noise.add_quantum_error(error, name, qubits)
    for qubits, measurement in used["measure"].items():
        wrong = measurement.error
        noise.add_readout_error([[1 - wrong, wrong], [wrong, 1 - wrong]], qubits)
    return AerSimulator(method="density_matrix", noise_model=noise)


def noisy_share(circuit, target):
    """Returns the exact chance that the flag reads 1, from the density matrix and the readout error."""
    (flag,) = (circuit.find_bit(step.qubits[0]).index for step in circuit.data if step.name == "measure")
    bare = circuit.remove_final_measurements(inplace=False)
    bare.save_probabilities([flag])
    zero, one = noisy_simulator(target, circuit).run(bare, shots=1).result().data()["probabilities"]
    return one + (zero - one) * target["measure"][(flag,)].error


def papers_circuit(signal, start, end, comparator):
    """Algorithm 1 as printed, from Qiskit's own preparation and comparators."""
    data, flag, temporaries, spare = [0, 1, 2], 3, [4, 5], [6, 7]
    circuit = QuantumCircuit(8, 1)
    circuit.append(StatePreparation(signal / np.linalg.norm(signal)), data)
    circuit.h(data)
    circuit.cx([0, 1], [1, 2])
    circuit.swap(0, 2)
    tests = QuantumCircuit(8)
    for temporary, test in zip(temporaries, [comparator(3, start, True), comparator(3, end, False)], strict=True):
        tests.compose(test, [*data, temporary, *spare][: test.num_qubits], inplace=True)
    circuit.compose(tests, inplace=True)
    circuit.ccx(*temporaries, flag)
    circuit.compose(tests.inverse(), inplace=True)
    circuit.measure(flag, 0)
    return circuit


def two_qubit_gates(circuit):
    return len(circuit_to_dag(circuit).two_qubit_ops())


@needs_data
def test_less_error_than_the_papers_circuit_under_kingstons_noise(walshc, kingston, tmp_path):
    rows = []
    for name, samples in {**PAPER_SIGNALS, "uneven": SIGNAL}.items():
        signal = np.array(samples, dtype=float)
        np.savetxt(tmp_path / "signal.txt", signal)
        for start, end in PAPER_BANDS:
            path = tmp_path / "ours.qasm"
            walshc.run("band", tmp_path / "signal.txt", "--band", f"{start}:{end}", "-o", path, *ibm_flags("kingston"))
            attempts = [
                transpile(
                    papers_circuit(signal, start, end, kind), target=kingston, optimization_level=3, seed_transpiler=1
                )
                for kind in (synth_integer_comparator_2s, synth_integer_comparator_greedy)
            ]
            pair = [qasm3.load(str(path)), min(attempts, key=two_qubit_gates)]
            errors = [abs(noisy_share(circuit, kingston) - energy(signal, start, end)) for circuit in pair]
            rows.append([*errors, *map(two_qubit_gates, pair)])
            print(f"{name} {start}:{end}: errors {errors[0]:.4f} {errors[1]:.4f}, cz {rows[-1][2]} {rows[-1][3]}")
    ours, papers, *gates = np.mean(rows, axis=0)
    print(f"mean error: ours {ours:.4f}, the paper's {papers:.4f}; mean cz: {gates[0]:.1f}, {gates[1]:.1f}")
    assert ours < papers


@needs_data
def test_the_likelihood_allows_for_kingstons_noise(walshc, kingston, tmp_path):
    plan = make_plan(walshc, tmp_path, "mlqae", *ibm_flags("kingston"))
    results = []
    for text, shots in plan:
        circuit = qasm3.loads(text)
        simulator = noisy_simulator(kingston, circuit)
        results.append(json.dumps(simulator.run(circuit, shots=shots, seed_simulator=9).result().get_counts()))
    band = conclude(walshc, tmp_path, results)
    print(f"true {energy(SIGNAL, 2, 5):.4f}, estimated {band}")
    assert band["interval"][1] - band["interval"][0] < 0.1
