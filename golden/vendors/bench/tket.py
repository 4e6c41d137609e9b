"""Runs TKET's strongest flow, and keeps its outputs and times, since it takes minutes."""

import json
import time
from functools import partial
from pathlib import Path
from typing import Any

from bench.circuits import gates_only, load
from bench.limits import within_limit

SECONDS = 60
NO_WALL_CLOCK = 1_000_000


def optimise(source: Path, output: Path) -> dict[str, Any]:
    """Times the passes alone. Source qubit i ends on the output's qubit final_layout[i]."""
    from pytket import OpType, passes
    from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm
    from qiskit import qasm2

    circuit = circuit_from_qasm_str(qasm2.dumps(gates_only(load(source))))
    started = time.process_time()
    passes.DecomposeBoxes().apply(circuit)
    passes.AutoRebase({OpType.CX, OpType.Rz, OpType.Rx, OpType.H}).apply(circuit)
    passes.GreedyPauliSimp(thread_timeout=NO_WALL_CLOCK).apply(circuit)
    passes.FullPeepholeOptimise().apply(circuit)
    seconds = time.process_time() - started
    passes.AutoRebase({OpType.CX, OpType.Rz, OpType.SX, OpType.X}).apply(circuit)
    holder = {end.index[0]: wire.index[0] for wire, end in circuit.implicit_qubit_permutation().items()}
    circuit_to_qasm(circuit, str(output))
    return {
        "finished": True,
        "seconds": seconds,
        "two_qubit_gates": circuit.n_2qb_gates(),
        "initial_layout": list(range(circuit.n_qubits)),
        "final_layout": [holder[qubit] for qubit in range(circuit.n_qubits)],
    }


def answer(source: Path, folder: Path) -> dict[str, Any]:
    """Returns NAME.json of the folder, made with NAME.qasm unless it is there. It serves as `diff --layout` too."""
    kept = folder / f"{source.stem}.json"
    if not kept.exists():
        folder.mkdir(parents=True, exist_ok=True)
        within_limit(partial(optimise, source, kept.with_suffix(".qasm")), kept, SECONDS)
    return {"finished": False, **json.loads(kept.read_text())}
