"""Times walshc against Qiskit and Aer, and prints Markdown tables.

    golden/vendors/run --exec python golden/vendors/benchmark.py [--repeats N]

Each time is the least of the repeats. walshc's is the whole process, start-up and file reading included.
A peer's is the one library call, with Python's start-up, the imports and, for Aer, the parsing left out.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import Walshc, data_dir

MEGABYTE = 1_000_000


def least_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def peak_megabytes(walshc: Walshc, *args: object) -> float:
    """A child's peak starts from its parent's size, so call this while the parent is small."""
    with subprocess.Popen([str(arg) for arg in (walshc.binary, *args)], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise RuntimeError(f"{args} gave status {process.returncode}")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MEGABYTE


def write_random_circuit(path: Path, gates: int, qubits: int = 100) -> None:
    draw = random.Random(0)
    with path.open("w") as file:
        file.write(f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n')
        for _ in range(gates):
            a, b = draw.sample(range(qubits), 2)
            file.write(draw.choice([f"h q[{a}];\n", f"cx q[{a}],q[{b}];\n", f"rz({draw.uniform(-3, 3)}) q[{a}];\n"]))


def reading(walshc: Walshc, files: list[Path], repeats: int) -> None:
    peaks = [peak_megabytes(walshc, "stats", file) for file in files]
    from qiskit import qasm2  # only now, as it would count towards the peaks

    print("| File | MB | `stats`, s | Peak MB | `qasm2.load`, s | Ratio |\n|---|---|---|---|---|---|")
    for file, peak in zip(files, peaks, strict=True):
        ours = least_seconds(partial(walshc.run, "stats", file), repeats)
        theirs = least_seconds(partial(qasm2.load, file, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS), repeats)
        size = file.stat().st_size / MEGABYTE
        print(f"| {file.stem} | {size:.1f} | {ours:.3f} | {peak:.0f} | {theirs:.3f} | {ours / theirs:.2f} |")


def band(walshc: Walshc, signal: Path, scratch: Path, repeats: int) -> None:
    from qiskit import qasm3
    from qiskit_aer import AerSimulator

    written = scratch / "band.qasm"
    ours = least_seconds(partial(walshc.run, "band", signal, "--band", "37:201", "-o", written), repeats)
    circuit = qasm3.load(str(written))
    (flag,) = (instruction.qubits for instruction in circuit.data if instruction.name == "measure")
    circuit.remove_final_measurements()
    gates = circuit.size()
    circuit.save_probabilities(flag)
    simulator = AerSimulator(method="statevector")
    theirs = least_seconds(lambda: simulator.run(circuit, shots=1).result().data()["probabilities"], repeats)

    print("\n| Signal | Qubits | Gates | `band -o`, s | Aer, s | Ratio |\n|---|---|---|---|---|---|")
    print(f"| {signal.stem} | {circuit.num_qubits} | {gates} | {ours:.3f} | {theirs:.3f} | {ours / theirs:.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    data = data_dir()
    if data is None:
        sys.exit("the outside data is not at ../shared; set WALSHC_DATA")

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        walshc = Walshc.build(scratch)
        files = [file for file in sorted(data.glob("corpus/large/*.qasm")) if file.stat().st_size > MEGABYTE]
        for gates in (100_000, 1_000_000):
            files.append(scratch / f"random_{gates}_gates.qasm")
            write_random_circuit(files[-1], gates)
        reading(walshc, files, repeats)
        band(walshc, data / "signals/ecg1024.txt", scratch, repeats)


if __name__ == "__main__":
    main()
