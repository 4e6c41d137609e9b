"""Counts the compiled and mutated pairs that `walshc diff` decides, beside MQT QCEC, and prints Markdown tables.

    python golden/vendors/diff_benchmark.py FOLDER [--all]

It needs the vendors' environment and mqt.qcec==3.11.0. FOLDER keeps the pairs and the peers' answers between runs.
TKET and QCEC are slow, so they get seeded samples unless --all is given. Times are CPU seconds: walshc's whole
process, with start-up and reading, and QCEC's one library call, without them.
"""

import argparse
import json
import math
import multiprocessing
import os
import random
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from mqt import qcec
from pytket import OpType, passes
from pytket.architecture import Architecture
from pytket.predicates import CompilationUnit
from pytket.qasm import circuit_from_qasm, circuit_to_qasm
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.transpiler import CouplingMap

from harness import Walshc, data_dir

TOLERANCE = "1e-2"
SECONDS = 20
MUTATIONS = ("deleted", "angle", "reversed")
DEVICES = ("all", "heron")


@dataclass(frozen=True)
class Pair:
    """A source, and what a tool made of it for a device. The kind is the tool or the mutation."""

    source: Path
    device: str
    kind: str
    folder: Path

    @property
    def name(self) -> str:
        return f"{self.source.stem}.{self.device}.{self.kind}"

    @property
    def output(self) -> Path:
        return self.folder / f"{self.name}.qasm"

    @property
    def layout(self) -> Path:
        return self.folder / f"{self.name if self.kind == 'tket' else f'{self.source.stem}.{self.device}'}.json"


def load(path: Path) -> Any:
    return qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def mutate(circuit: Any, kind: str, draw: random.Random) -> Any:
    """Returns None if no gate can change in that way. Heron's cz is a cx between Hadamards, and that is reversed."""

    def fits(step: Any) -> bool:
        if kind == "angle":
            return bool(step.params)
        return step.name in ("cx", "cz") if kind == "reversed" else step.name not in ("measure", "barrier")

    def hadamards(qubits: Any) -> None:
        for qubit in qubits:
            mutant.rz(math.pi / 2, qubit)
            mutant.sx(qubit)
            mutant.rz(math.pi / 2, qubit)

    places = [i for i, step in enumerate(circuit.data) if fits(step)]
    if not places:
        return None
    chosen, mutant = draw.choice(places), circuit.copy_empty_like()
    for i, step in enumerate(circuit.data):
        if i != chosen:
            mutant.append(step)
        elif kind == "angle":
            gate = step.operation.copy()
            gate.params = [gate.params[0] + 0.1, *gate.params[1:]]
            mutant.append(gate, step.qubits)
        elif kind == "reversed" and step.name == "cx":
            mutant.cx(*reversed(step.qubits))
        elif kind == "reversed":
            hadamards(step.qubits)
            mutant.append(step)
            hadamards(step.qubits)
    return mutant


def write_layout(pair: Pair, initial: list[int], final: list[int]) -> None:
    pair.layout.write_text(json.dumps({"initial_layout": initial, "final_layout": final}))


def by_qiskit(pair: Pair, links: list[list[int]]) -> Any:
    on_heron = pair.device == "heron"
    return transpile(
        load(pair.source),
        basis_gates=["cz" if on_heron else "cx", "rz", "sx", "x"],
        coupling_map=CouplingMap(links) if on_heron else None,
        optimization_level=2,
        seed_transpiler=0,
    )


def make_qiskit(pair: Pair, links: list[list[int]]) -> None:
    compiled = by_qiskit(pair, links)
    if compiled.layout:
        write_layout(pair, compiled.layout.initial_index_layout(True), compiled.layout.final_index_layout())
    else:
        write_layout(pair, list(range(compiled.num_qubits)), list(range(compiled.num_qubits)))
    for kind in MUTATIONS:
        mutated = Pair(pair.source, pair.device, kind, pair.folder)
        if (mutant := mutate(compiled, kind, random.Random(mutated.name))) is not None:
            qasm2.dump(mutant, mutated.output)
    qasm2.dump(compiled, pair.output)


def make_tket(pair: Pair, links: list[list[int]]) -> None:
    """FullPeepholeOptimise, and for Heron DefaultMappingPass. Implicit swaps are off, as OpenQASM cannot say them."""
    circuit = circuit_from_qasm(pair.source, maxwidth=256)
    declared = [(register.name, i) for register in load(pair.source).qregs for i in range(register.size)]
    steps = [passes.DecomposeBoxes(), passes.FullPeepholeOptimise(allow_swaps=False)]
    if pair.device == "heron":
        steps.append(passes.DefaultMappingPass(Architecture([(a, b) for a, b in links if a < b])))
    steps.append(passes.AutoRebase({OpType.CX, OpType.Rz, OpType.SX, OpType.X}))
    unit = CompilationUnit(circuit)
    for step in steps:
        step.apply(unit)
    circuit_to_qasm(unit.circuit, str(pair.output), maxwidth=256)
    written = [(register.name, i) for register in load(pair.output).qregs for i in range(register.size)]

    def places(moves: Any) -> list[int]:
        by_name = {(old.reg_name, old.index[0]): (new.reg_name, new.index[0]) for old, new in moves.items()}
        return [written.index(by_name[qubit]) for qubit in declared]

    write_layout(pair, places(unit.initial_map), places(unit.final_map))


def for_qcec(pair: Pair, links: list[list[int]]) -> tuple[Any, Any]:
    """Follows QCEC's guide: final measurements and the transpiler's own layout."""
    source, compiled = load(pair.source), by_qiskit(pair, links)
    final = json.loads(pair.layout.read_text())["final_layout"]
    layout = compiled.layout
    if pair.kind in MUTATIONS:
        compiled = mutate(compiled, pair.kind, random.Random(pair.name))

    def measured(circuit: Any, qubits: list[int]) -> Any:
        whole = QuantumCircuit(*circuit.qregs)
        for step in circuit.data:
            if step.name not in ("measure", "barrier"):
                whole.append(step)
        whole.add_register(QuantumCircuit(0, len(qubits)).cregs[0])
        whole.measure(qubits, range(len(qubits)))
        return whole

    source, compiled = measured(source, list(range(source.num_qubits))), measured(compiled, final)
    compiled._layout = layout
    return source, compiled


def ask_qcec(source: Any, compiled: Any) -> dict[str, Any]:
    started = time.process_time()
    result = qcec.verify_compilation(source, compiled, optimization_level=2)
    verdicts = {"equivalent": "equivalent", "not_equivalent": "different"}
    criterion = result.equivalence.name.removesuffix("_up_to_global_phase").removesuffix("_up_to_phase")
    return {
        "verdict": verdicts.get(criterion, "undecided"),
        "seconds": time.process_time() - started,
        "said": criterion,
    }


def serve(work: Callable[[], object], answer: Path, seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    try:
        answer.write_text(json.dumps(work()))
    except Exception as error:  # a peer's failure is its answer
        answer.write_text(json.dumps({"verdict": "undecided", "said": repr(error)}))


def within_limit(work: Callable[[], object], answer: Path, seconds: int) -> Any:
    """Runs work in a process that is stopped after so many CPU seconds, unless its answer is already there."""
    if not answer.exists():
        process = multiprocessing.get_context("fork").Process(target=serve, args=(work, answer, seconds))
        process.start()
        process.join()
    if not answer.exists():
        answer.write_text(json.dumps({"verdict": "undecided", "said": "stopped"}))
    return json.loads(answer.read_text())


def ask_walshc(walshc: Walshc, pair: Pair) -> dict[str, Any]:
    command = [walshc.binary, "diff", pair.source, pair.output, "--json", "--tolerance", TOLERANCE]
    if pair.kind != "ours":
        command += ["--layout", pair.layout]
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1, 3):
        raise RuntimeError(f"{pair.name} gave status {process.returncode}")
    seconds = usage.ru_utime + usage.ru_stime
    return {"verdict": json.loads(text)["verdict"] if seconds <= SECONDS else "undecided", "seconds": seconds}


def print_shares(ours: dict[Pair, dict[str, Any]]) -> None:
    print("| Second circuit | Pairs | Equivalent | Different | Undecided | Decided | Median s | Most s |")
    print("|---|---|---|---|---|---|---|---|")
    for kind in ("qiskit", *MUTATIONS, "tket", "ours"):
        verdicts = [answer["verdict"] for pair, answer in ours.items() if pair.kind == kind]
        seconds = [answer["seconds"] for pair, answer in ours.items() if pair.kind == kind]
        if verdicts:
            counts = [verdicts.count(verdict) for verdict in ("equivalent", "different", "undecided")]
            print(f"| {kind} | {len(verdicts)} | {' | '.join(map(str, counts))} |", end=" ")
            print(f"{1 - counts[2] / len(verdicts):.1%} | {statistics.median(seconds):.3f} | {max(seconds):.2f} |")
    for pair, answer in ours.items():
        if answer["verdict"] != ("different" if pair.kind in MUTATIONS else "equivalent"):
            print(f"{pair.name}: {answer['verdict']}")


def print_race(ours: dict[Pair, dict[str, Any]], theirs: dict[Pair, dict[str, Any]]) -> None:
    print("\n| Pair | walshc | s | QCEC | s |\n|---|---|---|---|---|")
    for pair, answer in theirs.items():
        print(f"| {pair.name} | {ours[pair]['verdict']} | {ours[pair]['seconds']:.3f} |", end=" ")
        print(f"{answer['said']} | {answer.get('seconds', math.nan):.3f} |")
    decided = [{pair for pair in theirs if answers[pair]["verdict"] != "undecided"} for answers in (ours, theirs)]
    print(f"\nOf {len(theirs)} pairs, walshc decides {len(decided[0])} and QCEC {len(decided[1])}.")
    if ratios := [theirs[pair]["seconds"] / ours[pair]["seconds"] for pair in decided[0] & decided[1]]:
        print(
            f"On the {len(ratios)} that both decide, QCEC takes {statistics.geometric_mean(ratios):.1f} times as long."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--all", action="store_true", help="give TKET and QCEC every pair")
    parser.add_argument("--tket", type=int, default=12, help="the size of TKET's sample")
    parser.add_argument("--qcec", type=int, default=16, help="the size of QCEC's sample")
    parser.add_argument("--ours", type=int, default=sys.maxsize, help="how many circuits to compile at -O 3")
    parser.add_argument("--walshc", type=Path, help="a binary to use in place of building one")
    options = parser.parse_args()
    data, folder = data_dir(), options.folder.resolve()
    if data is None:
        sys.exit("the outside data is not at ../shared; set WALSHC_DATA")
    folder.mkdir(parents=True, exist_ok=True)
    walshc = Walshc(options.walshc) if options.walshc else Walshc.build(folder)
    links = json.loads((data / "devices/ibm_kingston_conf.json").read_text())["coupling_map"]

    def pairs(*kinds: str) -> list[Pair]:
        sources = sorted(data.glob("corpus/bench/*.qasm"))
        return [Pair(source, device, kind, folder) for source in sources for device in DEVICES for kind in kinds]

    def sample(among: list[Pair], size: int) -> list[Pair]:
        return random.Random(0).sample(among, len(among))[: None if options.all else size]

    for pair in pairs("qiskit"):
        if not pair.output.exists():
            make_qiskit(pair, links)
    made = [pair for pair in pairs("qiskit", *MUTATIONS) if pair.output.exists()]
    theirs = {
        pair: within_limit(partial(ask_qcec, *for_qcec(pair, links)), folder / f"{pair.name}.qcec", SECONDS)
        for pair in sample(made, options.qcec)
    }
    for pair in sample(pairs("tket"), options.tket):
        within_limit(partial(make_tket, pair, links), folder / f"{pair.name}.made", 3600 if options.all else SECONDS)
        if pair.layout.exists():
            made.append(pair)
        else:
            print(f"{pair.name}: TKET gave no output")
    for pair in sample(pairs("ours"), options.ours):
        if not pair.output.exists():
            target = "ibm-heron" if pair.device == "heron" else "generic"
            walshc.run("compile", pair.source, "-O", 3, "--target", target, "-o", pair.output)
        made.append(pair)
    ours = {pair: ask_walshc(walshc, pair) for pair in made}
    print_shares(ours)
    print_race(ours, theirs)


if __name__ == "__main__":
    main()
