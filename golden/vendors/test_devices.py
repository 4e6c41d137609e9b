"""Output for each real device file, judged by that vendor's own library.

A slice of the benchmarks runs by default. WALSHC_ALL_DEVICES=1 runs them all.
The vendors' parsers are slow, so they get a long output whole only with --thorough.
"""

import base64
import collections
import functools
import io
import json
import math
import os
import re
import zlib

import botocore.session
import numpy as np
import pyquil
import pytest
from botocore.validate import validate_parameters
from braket.circuits import Circuit
from braket.devices import Devices, LocalSimulator
from braket.emulation.local_emulator import LocalEmulator
from braket.ir.openqasm import Program
from ibm_quantum_schemas.sampler.version_0_1.params import ParamsModel
from qiskit import qasm3
from qiskit.primitives import DataBin
from qiskit_ibm_runtime.models import BackendConfiguration, BackendProperties
from qiskit_ibm_runtime.utils.backend_converter import convert_to_target
from qiskit_ibm_runtime.utils.utils import is_isa_circuit

from harness import data_dir
from loaders import Loaded, from_braket, from_qiskit, from_quil, load
from outcomes import implausible, run_aer
from test_corpus import width

IBM = ("kingston", "miami", "sherbrooke")
BRAKET = ("ionq_forte", "iqm_garnet", "iqm_emerald", "rigetti_cepheus")
SLICE = ("wstate_n3", "qaoa_n6", "qpe_n9", "bv_n19", "ghz_n127")
NARROW = 14
LONG = 800
# What may keep a benchmark off a device.
TOO_BIG = re.compile(r"\[(too-many-qubits|not-connected|gate-cap|size-cap)\]")

benchmarks = pytest.mark.files(
    "corpus/bench/*.qasm", where=lambda path: bool(os.environ.get("WALSHC_ALL_DEVICES")) or path.stem in SLICE
)
needs_data = pytest.mark.skipif(data_dir() is None, reason="the device files are not at ../shared; set WALSHC_DATA")

BELL = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; bit[2] c; h q[0]; cx q[0], q[1]; barrier q; c = measure q;'


def device_file(name):
    return data_dir() / "devices" / f"{name}.json"


def ibm_flags(device):
    return "--target", device_file(f"ibm_{device}_conf"), "--calibration", device_file(f"ibm_{device}_props")


@functools.cache
def ibm_target(device, fractional=False):
    configuration, properties = (json.loads(path.read_text()) for path in ibm_flags(device)[1::2])
    if fractional:  # IBM's client strips these from what it saves.
        configuration["basis_gates"] += ["rx", "rzz"]
    return convert_to_target(BackendConfiguration.from_dict(configuration), BackendProperties.from_dict(properties))


@functools.cache
def capabilities(device):
    document = json.loads(device_file(f"braket_{device}").read_text())
    return json.loads(document) if isinstance(document, str) else document


@functools.cache
def emulator(device):
    return LocalEmulator.from_json(json.dumps(capabilities(device)))


def compile_or_skip(walshc, path, *flags):
    """Skips only a circuit that is too big, which none of the narrow ones in the slice is."""
    try:
        text = walshc.on("compile", path, *flags)
    except RuntimeError as error:
        if "status 2" in str(error) and TOO_BIG.search(str(error)) and path.stem not in SLICE[:-1]:
            pytest.skip("the device cannot hold this circuit")
        raise
    device_flags = flags[: flags.index("--format")] if "--format" in flags else flags
    walshc.on("check", text, *device_flags)
    return text


@pytest.fixture(scope="session")
def shown():
    """For each device, the gates and operands that its validator has been given."""
    return collections.defaultdict(set)


@pytest.fixture
def sample(request, shown, path, device):
    """Cuts a long text to the gates on operands that are new to the device's validator, which looks at no more."""

    @functools.cache
    def cut(text):
        if request.config.getoption("--thorough") or path.stem in SLICE[:-1]:
            return text
        if text.count("\n") <= LONG and width(path) <= NARROW:
            return text
        kept, own = [], set()
        for line in text.splitlines(keepends=True):
            site = re.sub(r"\(.*\)", "", line)
            if "$" not in line or not own or (site not in shown[device] and site not in own):
                kept.append(line)
            if "$" in line:
                own.add(site)
        shown[device] |= own
        return "".join(kept)

    return cut


def measured_distribution(loaded):
    """Returns the joint probabilities of the bits from all zeros, or None if that takes too many qubits."""
    used = sorted({qubit for _, qubits in loaded.gates for qubit in qubits} | set(loaded.measured.values()))
    if len(used) > NARROW:
        return None
    narrow = Loaded(gates=[(matrix, [used.index(qubit) for qubit in qubits]) for matrix, qubits in loaded.gates])
    index = np.arange(2 ** len(used))
    outcome = sum((index >> used.index(loaded.measured[bit]) & 1) << n for n, bit in enumerate(sorted(loaded.measured)))
    return np.bincount(outcome, weights=np.abs(narrow.evolve((index == 0).astype(complex))) ** 2)


def assert_same_outcomes(path, text, load_output):
    """A source that measures nothing is read on every qubit, through the header's layout."""
    if width(path) > NARROW:
        return
    source, output = load("qasm2", path.read_text()), load_output()
    if not source.measured:
        source.measured = {qubit: qubit for qubit in range(width(path))}
        output.measured = dict(enumerate(json.loads(re.search(r"final_layout: (.*)", text)[1])))
    assert sorted(output.measured) == sorted(source.measured)
    got = measured_distribution(output)
    if got is not None:
        np.testing.assert_allclose(got, measured_distribution(source), atol=1e-8)


def assert_ibm_runs(text, target):
    circuit = qasm3.loads(text)
    assert is_isa_circuit(circuit, target) == ""
    for instruction in circuit.data:
        properties = target.get(instruction.name, {}).get(tuple(circuit.find_bit(q).index for q in instruction.qubits))
        assert properties is None or (properties.error or 0) < 1, f"{instruction} is on a dead part"
    return circuit


@benchmarks
@pytest.mark.parametrize("device", IBM)
def test_ibm_takes_the_output(walshc, sample, path, device):
    text = compile_or_skip(walshc, path, *ibm_flags(device))
    circuit = assert_ibm_runs(sample(text), ibm_target(device))
    if sample(text) == text:
        assert_same_outcomes(path, text, lambda: from_qiskit(circuit))


@pytest.mark.files("corpus/bench/qaoa_n6.qasm", "cases/target-rzz-*.qasm")
def test_ibm_takes_fractional_gates(walshc, path):
    text = compile_or_skip(walshc, path, *ibm_flags("kingston"), "--fractional")
    circuit = assert_ibm_runs(text, ibm_target("kingston", fractional=True))
    assert "rzz" in circuit.count_ops()
    assert_same_outcomes(path, text, lambda: from_qiskit(circuit))


@needs_data
@pytest.mark.parametrize("device", ["kingston", "sherbrooke"])
@pytest.mark.parametrize("test", ["c[0] == 1", "c != 2", "c[0] && !c[1]", "c[0] ^ c[1]"])
def test_ibm_takes_branches(walshc, device, test):
    source = f"""OPENQASM 3.0; include "stdgates.inc"; qubit[4] q; bit[2] c; bit d;
        h q[0]; ry(1.0) q[1]; c = measure q[0:1]; reset q[0]; x q[2];
        if ({test}) {{ cx q[2], q[3]; if (c[1]) h q[3]; }} else {{ cx q[0], q[3]; }}
        d = measure q[3];"""
    circuit = assert_ibm_runs(walshc.on("compile", source, *ibm_flags(device)), ibm_target(device))
    for instruction in circuit.data:
        for block in getattr(instruction.operation, "blocks", ()):
            assert not {"if_else", "measure", "reset"} & set(block.count_ops())
    used = {qubit for instruction in circuit.data for qubit in instruction.qubits}
    narrow = type(circuit)([qubit for qubit in circuit.qubits if qubit in used], *circuit.cregs)
    for instruction in circuit.data:
        narrow.append(instruction)
    assert implausible(run_aer(narrow, 2000), {"c": 2, "d": 1}, walshc.probabilities(source)) == []


def assert_braket_runs(text, device, sample=str):
    circuit = Circuit.from_ir(sample(text))
    emulator(device).validate(circuit)

    # The emulator misses these.
    box = re.search(r"(?s)#pragma braket verbatim\nbox \{\n(.*)\}\n(.*)", text)
    assert "measure" not in box[1] and all("= measure $" in line for line in box[2].splitlines())
    assert "include" not in text and len(re.findall(r"(?m)^bit", text)) <= 1
    assert "barrier" not in text or "barrier" in capabilities(device)["paradigm"]["nativeGateSet"]
    if device == "rigetti_cepheus":
        angles = {angle.lstrip("-") for angle in re.findall(r"rx\((.*?)\)", text)}
        assert angles <= {"1.5707963267948966", "3.141592653589793"}
    if device == "ionq_forte":
        assert box[1].count(";") <= 2000
        assert all(0 <= float(angle) <= math.pi / 2 for angle in re.findall(r"zz\((.*?)\)", text))
    return circuit


def load_verbatim(text, circuit):
    loaded = from_braket(Circuit(each for each in circuit.instructions if hasattr(each.operator, "to_matrix")))
    loaded.measured = {int(bit): int(qubit) for bit, qubit in re.findall(r"\[(\d+)\] = measure \$(\d+)", text)}
    return loaded


@benchmarks
@pytest.mark.parametrize("device", BRAKET)
def test_braket_takes_the_output(walshc, sample, path, device):
    text = compile_or_skip(walshc, path, "--target", device_file(f"braket_{device}"))
    circuit = assert_braket_runs(text, device, sample)
    pairs = capabilities(device)["standardized"].get("twoQubitProperties", {})
    for a, b in set(re.findall(r"cz \$(\d+), \$(\d+)", text)):
        assert (pairs.get(f"{a}-{b}") or pairs[f"{b}-{a}"])["twoQubitGateFidelity"][0]["fidelity"] > 0.5
    if sample(text) == text:
        assert_same_outcomes(path, text, lambda: load_verbatim(text, circuit))


@pytest.mark.files("corpus/bench/qaoa_n6.qasm")
def test_built_in_targets_suit_the_real_devices(walshc, path):
    for name, device in zip(("heron", "nighthawk", "eagle"), IBM, strict=True):
        circuit = qasm3.loads(walshc.on("compile", path, "--target", f"ibm-{name}"))
        assert is_isa_circuit(circuit, ibm_target(device)) == ""
    for device in BRAKET:
        assert_braket_runs(walshc.on("compile", path, "--target", device.replace("_", "-")), device)
    text = walshc.on("compile", path, "--target", "aqt-ibex")
    assert_same_outcomes(path, text, lambda: load_verbatim(text, Circuit.from_ir(text)))


@benchmarks
def test_pyquil_loads_quil_for_a_qpu(walshc, path):
    text = compile_or_skip(walshc, path, "--target", device_file("braket_rigetti_cepheus"), "--format", "quil")
    program = pyquil.Program(text)
    lines = "".join(line + "\n" for line in text.splitlines() if not line.startswith("#"))
    assert re.fullmatch(
        r'PRAGMA INITIAL_REWIRING "NAIVE"\n(DECLARE ro BIT\[\d+\]\n)?PRAGMA PRESERVE_BLOCK\n'
        r"((RZ\(\S+\) \d+|RX\(-?(1\.5707963267948966|3\.141592653589793)\) \d+|CZ \d+ \d+)\n)*"
        r"PRAGMA END_PRESERVE_BLOCK\n(MEASURE \d+ ro\[\d+\]\n)*",
        lines,
    )
    graph = capabilities("rigetti_cepheus")["paradigm"]["connectivity"]["connectivityGraph"]
    assert all(b in graph[a] for a, b in re.findall(r"CZ (\d+) (\d+)", text))
    assert_same_outcomes(path, text, lambda: from_quil(program))


@pytest.mark.parametrize("name", sorted(DataBin._RESTRICTED_NAMES))
def test_ibm_results_can_hold_the_register(walshc, name):
    source = f"OPENQASM 3.0; qubit q; bit[1] {name}; {name}[0] = measure q;"
    (register,) = qasm3.loads(walshc.on("compile", source, "--target", "ibm-heron")).cregs
    assert DataBin(**{register.name: 7})[register.name] == 7


def test_qiskit_loads_products_of_an_angle_input(walshc):
    source = 'include "stdgates.inc"; input angle a; qubit q; gate g(t) r { rz(t * t) r; rx(1 / t) r; } g(a) q;'
    circuit = qasm3.loads(walshc.on("compile", source, "-O0")).assign_parameters([4.0])
    assert [float(each.params[0]) for each in circuit.data] == [16, 0.25]


def test_ibm_schema_takes_the_job(walshc):
    body = json.loads(walshc.on("compile", BELL, "--target", "ibm-heron", "--format", "ibm-job", "--shots", 321))
    assert (body["program_id"], body["backend"]) == ("sampler", "ibm_kingston")
    text, values, shots = ParamsModel.model_validate(body["params"]).pubs[0].root
    assert np.load(io.BytesIO(zlib.decompress(base64.b64decode(values.value_)))).shape == (0,)
    assert shots == 321 and qasm3.loads(text).count_ops()["cz"] == 1


@pytest.mark.parametrize("target", ["ionq-forte", "iqm-garnet", "iqm-emerald", "rigetti-cepheus", "aqt-ibex", "braket"])
def test_braket_schemas_take_the_task(walshc, target):
    body = json.loads(walshc.on("compile", BELL, "--target", target, "--format", "braket-task", "--shots", 321))
    request = botocore.session.get_session().get_service_model("braket").operation_model("CreateQuantumTask")
    account = {"outputS3Bucket": "amazon-braket-example", "outputS3KeyPrefix": "tasks", "clientToken": "token"}
    validate_parameters(body | account, request.input_shape)
    providers = (Devices.Amazon, Devices.AQT, Devices.IonQ, Devices.IQM, Devices.Rigetti)
    assert body["shots"] == 321 and body["deviceArn"] in [device.value for each in providers for device in each]
    assert Circuit.from_ir(Program.parse_raw(body["action"]).source).qubit_count == 2


@pytest.mark.parametrize("result", ["state_vector", "probability", "expectation z(q)", 'amplitude "101"'])
def test_braket_results_of_all_qubits_keep_their_shape(walshc, result):
    source = f"OPENQASM 3;\nqubit[4] q;\nh q[0];\ni q[1];\nx q[3];\n#pragma braket result {result}\n"
    before, after = (
        LocalSimulator().run(Program(source=text), shots=0).result().values[0]
        for text in (source, walshc.on("compile", source, "--target", "braket"))
    )
    assert after == pytest.approx(before)
