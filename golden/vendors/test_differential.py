"""Aer runs a sample of the differential run's outputs, and agrees with the reference simulator on their sources."""

import json
import re
import subprocess

from harness import ROOT
from loaders import qiskit_circuit
from outcomes import implausible, run_aer

# What docs/formats.md says that Qiskit cannot load: a compound condition, and an assignment that is no measurement.
BEYOND_QISKIT = re.compile(r"(if|while) \(.*([&|^<>]|[!=]= \D|true|false).*\) \{|\] = (?!measure)")


def renumbered(text):
    """Aer's target is narrower than a device, so physical qubits get the lowest labels."""
    labels = {}
    return re.sub(r"\$\d+", lambda match: f"${labels.setdefault(match[0], len(labels))}", text)


def source_bits(circuit, places):
    registers = {register.name: register for register in circuit.cregs}
    return [
        circuit.find_bit(registers[place["register"]][place["offset"] + i]).index
        for place in places
        for i in range(place["size"])
    ]


def test_aer_agrees_on_random_programs(tmp_path, request):
    programs = 6000 if request.config.getoption("--thorough") else 600
    command = ["go", "run", "./golden/differential", "-from", "1000000", "-programs", str(programs), "-keep", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True)
    ran = 0
    for path in sorted(tmp_path.glob("*.json")):
        record = json.loads(path.read_text())
        form, text = record["report"]["format"], record["output"]
        if form not in ("qasm3", "qasm2") or "outcomes" not in record:
            continue
        # Aer drops what follows the last measurement, and fails if that is the end of a block.
        if not re.search(r"^(?! |if).*measure [^{}]*\Z", text, re.MULTILINE) or BEYOND_QISKIT.search(text):
            continue
        circuit = qiskit_circuit(form, renumbered(text))
        bits = source_bits(circuit, record["report"]["registers"])
        shots = [tuple(shot[bit] for bit in bits) for shot in run_aer(circuit, 1000)]
        assert implausible(shots, {"all": len(bits)}, {"all": record["outcomes"]}) == [], f"seed {path.stem}"
        ran += 1
    print(f"Aer ran {ran} of {programs} programs")
    assert ran > programs // 12
