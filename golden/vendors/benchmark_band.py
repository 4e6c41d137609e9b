"""Times `walshc band` on random samples beside Aer, and prints a Markdown table.

    golden/vendors/run --exec python golden/vendors/benchmark_band.py [--window N] [SAMPLES...]

walshc's figures are for the whole process: reading, building, compiling, checking and simulating. Aer's are for
simulating alone, of the circuit that walshc compiles with one work qubit, since each more would double Aer's state.
Times are processor seconds on one thread, so that other load matters little. Aer stops once it has taken a minute.
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from harness import Walshc

AER_SECONDS = 60


def measure(walshc: Walshc, signal: Path, *flags: str) -> tuple[Any, float, float]:
    """Returns the result, the seconds and the peak megabytes, which start from this process's own size."""
    command = [str(walshc.binary), "band", str(signal), "--json", *flags]
    output = signal.with_suffix(".json")
    one_thread = os.environ | {"GOMAXPROCS": "1"}
    with output.open("wb") as file, subprocess.Popen(command, stdout=file, env=one_thread) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise RuntimeError(f"{command} gave status {process.returncode}")
    return json.loads(output.read_text()), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def awkward_band(size: int) -> str:
    """Odd bounds make the oracle test every bit."""
    return f"{size // 27 | 1}:{size * 3 // 5 | 1}"


def aer_seconds(walshc: Walshc, signal: Path, band: str, energy: float) -> float:
    """Imports Aer late, to keep it out of walshc's peak memory, and insists on the same energy."""
    from qiskit import qasm2
    from qiskit_aer import AerSimulator

    text = walshc.run("band", signal, "--band", band, "--work", 1, "--format", "qasm2", "-o", "-")
    circuit = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    flag = next(step.qubits[0] for step in circuit.data if step.name == "measure")
    circuit.remove_final_measurements()
    circuit.save_probabilities([flag])
    started = time.process_time()
    result = AerSimulator(method="statevector", max_parallel_threads=1).run(circuit).result()
    seconds = time.process_time() - started
    if abs(result.data()["probabilities"][1] - energy) > 1e-9:
        raise RuntimeError(f"Aer gives {result.data()}, and walshc {energy}")
    return seconds


def compare_with_aer(walshc: Walshc, signals: dict[int, Path]) -> None:
    ours = {size: measure(walshc, signal, "--band", awkward_band(size)) for size, signal in signals.items()}
    print("| Samples | walshc | Peak memory | Aer |\n|---|---|---|---|")
    aer = 0.0
    for size, (result, seconds, megabytes) in ours.items():
        peer = "not run"
        if aer < AER_SECONDS:
            aer = aer_seconds(walshc, signals[size], awkward_band(size), result["bands"][0]["energy"])
            peer = f"{aer:.1f} s"
        print(f"| {size:,} | {seconds:.2f} s | {megabytes:.0f} MB | {peer} |", flush=True)


def time_scans(walshc: Walshc, signals: dict[int, Path], window: int) -> None:
    print("| Samples | Scan | For each window |\n|---|---|---|")
    for size, signal in signals.items():
        result, seconds, _ = measure(walshc, signal, "--band", awkward_band(window), "--window", str(window))
        print(f"| {size:,} | {seconds:.2f} s | {1000 * seconds / len(result['windows']):.1f} ms |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--window", type=int, help="time scans in windows of this length instead")
    parser.add_argument("samples", type=int, nargs="*", default=[1 << n for n in range(12, 18)])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        walshc, draw = Walshc.build(Path(folder)), random.Random(0)
        signals = {size: Path(folder) / f"{size}.txt" for size in arguments.samples}
        for size, signal in signals.items():
            signal.write_text("".join(f"{draw.gauss(0, 1)}\n" for _ in range(size)))
        if arguments.window:
            time_scans(walshc, signals, arguments.window)
        else:
            compare_with_aer(walshc, signals)


if __name__ == "__main__":
    main()
