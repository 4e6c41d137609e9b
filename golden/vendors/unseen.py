"""Draws circuits of the benchmark's families at other sizes, and measures Qiskit and TKET on them.

    golden/vendors/run --exec python golden/vendors/unseen.py FOLDER [--seed N] [--tket-seconds S]
    WALSHC_DATA=FOLDER go run ./golden/peers

The table has the columns of the benchmark's own, but Qiskit runs at level 3 only, with one seed.
"""

import argparse
import json
import multiprocessing
import resource
import sys
from multiprocessing.connection import Connection
from pathlib import Path

from pytket import OpType
from pytket.passes import AutoRebase, DecomposeBoxes, FullPeepholeOptimise, GreedyPauliSimp
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import QuantumCircuit, qasm2
from qiskit.transpiler import CouplingMap, PassManager, generate_preset_pass_manager

from families import draw_all
from harness import data_dir

DEVICE_FILES = {"heron": "ibm_kingston_conf.json", "nighthawk": "ibm_miami_conf.json"}


def load(text: str) -> QuantumCircuit:
    return qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def run_tket(text: str, seconds: int, results: Connection) -> None:
    """Sends the circuit as optimised with GreedyPauliSimp and without, until the processor time is up."""
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    for greedy in (True, False):
        circuit = circuit_from_qasm_str(text)
        DecomposeBoxes().apply(circuit)
        AutoRebase({OpType.CX, OpType.H, OpType.Rz, OpType.Rx}).apply(circuit)
        if greedy:
            GreedyPauliSimp().apply(circuit)
        FullPeepholeOptimise().apply(circuit)
        AutoRebase({OpType.CX, OpType.U3}).apply(circuit)
        results.send(circuit_to_qasm_str(circuit))


def tket_outputs(text: str, seconds: int) -> list[QuantumCircuit]:
    if seconds == 0:
        return []
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=run_tket, args=(text, seconds, sender))
    child.start()
    sender.close()
    outputs = []
    try:
        while True:
            outputs.append(load(receiver.recv()))
    except EOFError:
        child.join()
    return outputs


def level_3(links: list[list[int]] | None) -> PassManager:
    return generate_preset_pass_manager(
        3,
        basis_gates=["cz" if links else "cx", "rz", "sx", "x"],
        coupling_map=CouplingMap(links) if links else None,
        seed_transpiler=0,
        qubits_initially_zero=False,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--tket-seconds", type=int, default=15, help="processor time for each circuit; 0 leaves TKET out"
    )
    args = parser.parse_args()
    data = data_dir()
    if data is None:
        sys.exit("the device files are not at ../shared; set WALSHC_DATA")
    compilers = {"all": level_3(None)}
    for device, file in DEVICE_FILES.items():
        compilers[device] = level_3(json.loads((data / "devices" / file).read_text())["coupling_map"])

    bench = args.folder / "corpus" / "bench"
    bench.mkdir(parents=True, exist_ok=True)
    texts = {name: qasm2.dumps(circuit) for name, circuit in sorted(draw_all(args.seed).items())}
    for name, text in texts.items():
        (bench / f"{name}.qasm").write_text(text + "\n")
    with (bench.parent / "peers.tsv").open("w") as table:
        print("circuit\tdevice\tqubits\tqiskit3\ttket\tbest\tqiskit3_depth", file=table)
        for name, text in texts.items():
            circuit, from_tket = load(text), tket_outputs(text, args.tket_seconds)
            for device, compiler in compilers.items():
                output = compiler.run(circuit)
                count, depth = output.num_nonlocal_gates(), output.depth(lambda op: len(op.qubits) == 2)
                better = min(from_tket, key=QuantumCircuit.num_nonlocal_gates, default=None)
                tket = [] if better is None else [compiler.run(better).num_nonlocal_gates()]
                row = name, device, circuit.num_qubits, count, *(tket or [""]), min([count, *tket]), depth
                print(*row, sep="\t", file=table, flush=True)


if __name__ == "__main__":
    main()
