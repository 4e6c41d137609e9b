"""Counts the compiled and mutated pairs that `walshc diff` decides, beside MQT QCEC, and prints Markdown tables.

    golden/vendors/run --peers --exec python golden/vendors/diff_benchmark.py FOLDER [--walshc BINARY]

FOLDER keeps the pairs and the peers' answers, so only the first run is slow. Times are processor seconds: walshc's
whole process, with start-up and reading, and QCEC's one library call, without them.
"""

import argparse
import hashlib
import json
import math
import os
import random
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from pytket import OpType, passes
from pytket.architecture import Architecture
from pytket.predicates import CompilationUnit
from pytket.qasm import circuit_from_qasm, circuit_to_qasm
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.transpiler import CouplingMap

from bench.circuits import load
from bench.limits import peak_bytes, within_limit
from harness import Walshc, data_dir

TOLERANCE = "1e-2"
SECONDS = 20
TKET_SECONDS = 60
# Its default on two cores. With more, it gives up when ZX and simulation conflict, before its exact checker ends.
QCEC_THREADS = 2
MUTATIONS = ("deleted", "angle", "reversed")
LEVELS = ("O2", "O3")
BASES = {"all": ["cx", "rz", "sx", "x"], "heron": ["cz", "rz", "sx", "x"]}

Answer = dict[str, Any]
Links = list[list[int]]


@dataclass(frozen=True)
class Pair:
    """A circuit of the corpus, and what a tool made of it for a device. The kind is the tool or the mutation.

    If measured, every qubit was given a final measurement before compiling, as QCEC needs.
    """

    original: Path
    device: str
    kind: str
    folder: Path
    measured: bool = False

    @property
    def stem(self) -> str:
        return self.original.stem + (".measured" if self.measured else "")

    @property
    def name(self) -> str:
        return f"{self.stem}.{self.device}.{self.kind}"

    @property
    def source(self) -> Path:
        return self.folder / f"{self.stem}.qasm" if self.measured else self.original

    @property
    def output(self) -> Path:
        return self.folder / f"{self.name}.qasm"

    @property
    def layout(self) -> Path:
        return self.folder / f"{self.stem}.{self.device}.{'qiskit' if self.kind in MUTATIONS else self.kind}.json"


def measure_all(circuit: Any) -> Any:
    """Replaces the circuit's own measurements, none of which is followed by a gate in this corpus."""
    whole = QuantumCircuit(*circuit.qregs)
    for step in circuit.data:
        if step.name != "measure":
            whole.append(step)
    whole.measure_all()
    return whole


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


def by_qiskit(pair: Pair, links: Links) -> Any:
    return transpile(
        load(pair.source),
        basis_gates=BASES[pair.device],
        coupling_map=CouplingMap(links) if pair.device == "heron" else None,
        optimization_level=2,
        seed_transpiler=0,
    )


def variant(compiled: Any, pair: Pair) -> Any:
    """Returns Qiskit's output with the pair's mutation, if it has one. The transpiler's layout is kept."""
    return mutate(compiled, pair.kind, random.Random(pair.name)) if pair.kind in MUTATIONS else compiled


def make_qiskit(pair: Pair, links: Links) -> list[Pair]:
    """Writes Qiskit's output and its mutants, unless they are there, and returns their pairs."""
    family = [replace(pair, kind=kind) for kind in ("qiskit", *MUTATIONS)]
    if not pair.layout.exists():
        if not pair.source.exists():
            qasm2.dump(measure_all(load(pair.original)), pair.source)
        compiled = by_qiskit(pair, links)
        for member in family:
            if (circuit := variant(compiled, member)) is not None:
                qasm2.dump(circuit, member.output)
        if compiled.layout:
            write_layout(pair, compiled.layout.initial_index_layout(True), compiled.layout.final_index_layout())
        else:
            write_layout(pair, list(range(compiled.num_qubits)), list(range(compiled.num_qubits)))
    return [member for member in family if member.output.exists()]


def make_tket(pair: Pair, links: Links) -> None:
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


def qcec_profile(pair: Pair) -> Path:
    """Generates the gate costs for the pair's basis and the installed Qiskit, unless they are there."""
    from mqt.qcec.compilation_flow_profiles import generate_profile, generate_profile_name

    profile: Path = pair.folder / generate_profile_name(2, basis_gates=BASES[pair.device])
    if not profile.exists():
        generate_profile(2, pair.folder, basis_gates=BASES[pair.device])
    return profile


def run_qcec(source: Any, compiled: Any, profile: Path) -> Answer:
    from mqt import qcec

    verify = partial(qcec.verify_compilation, profile=str(profile), nthreads=QCEC_THREADS)
    trivial = measure_all(QuantumCircuit(1))
    verify(trivial, trivial)  # so that what it imports on first use is not timed
    started, started_wall = time.process_time(), time.perf_counter()
    said = verify(source, compiled).equivalence.name
    seconds, wall_seconds = time.process_time() - started, time.perf_counter() - started_wall
    verdict = (
        "equivalent" if said.startswith("equivalent") else "different" if said == "not_equivalent" else "undecided"
    )
    return {
        "verdict": verdict,
        "said": said,
        "seconds": seconds,
        "wall_seconds": wall_seconds,
        "peak_bytes": peak_bytes(resource.getrusage(resource.RUSAGE_SELF)),
    }


def ask_qcec(pair: Pair, links: Links) -> Answer:
    """Follows QCEC's guide to compilation flows: a measured pair, the transpiler's layout and the basis's profile."""
    answer = pair.folder / f"{pair.name}.qcec"
    if not answer.exists():
        compiled = variant(by_qiskit(pair, links), pair)
        within_limit(partial(run_qcec, load(pair.source), compiled, qcec_profile(pair)), answer, SECONDS)
    stored: Answer = json.loads(answer.read_text())
    return stored


def tket_finishes(pair: Pair, links: Links) -> bool:
    """Makes TKET's output, unless that has been tried."""
    tried = pair.folder / f"{pair.name}.made"
    if not tried.exists():
        within_limit(partial(make_tket, pair, links), tried, TKET_SECONDS)
    return pair.layout.exists()


def make_ours(walshc: Walshc, pair: Pair) -> Pair:
    """Compiles at the level that the kind names, such as O3, into a folder named after the binary's contents."""
    with walshc.binary.open("rb") as binary:
        pair = replace(pair, folder=pair.folder / hashlib.file_digest(binary, "sha256").hexdigest()[:12])
    pair.folder.mkdir(exist_ok=True)
    if not pair.output.exists():
        target = "ibm-heron" if pair.device == "heron" else "generic"
        walshc.run("compile", pair.source, "-O", pair.kind[1:], "--target", target, "-o", pair.output)
    return pair


def corpus_pairs(data: Path, folder: Path, kind: str, measured: bool = False) -> list[Pair]:
    sources = sorted(data.glob("corpus/bench/*.qasm"))
    return [Pair(source, device, kind, folder, measured) for source in sources for device in BASES]


def heron_links(data: Path) -> Links:
    links: Links = json.loads((data / "devices/ibm_kingston_conf.json").read_text())["coupling_map"]
    return links


def ask_walshc(walshc: Walshc, pair: Pair) -> Answer:
    command = [walshc.binary, "diff", pair.source, pair.output, "--json", "--tolerance", TOLERANCE]
    if pair.kind not in LEVELS:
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


def print_shares(ours: dict[Pair, Answer]) -> None:
    print("| Second circuit | Pairs | Equivalent | Different | Undecided | Decided | Median s | Most s |")
    print("|---|---|---|---|---|---|---|---|")
    for kind in ("qiskit", *MUTATIONS, "tket", *LEVELS):
        verdicts = [answer["verdict"] for pair, answer in ours.items() if pair.kind == kind]
        seconds = [answer["seconds"] for pair, answer in ours.items() if pair.kind == kind]
        if verdicts:
            counts = [verdicts.count(verdict) for verdict in ("equivalent", "different", "undecided")]
            print(f"| {kind} | {len(verdicts)} | {' | '.join(map(str, counts))} |", end=" ")
            print(f"{1 - counts[2] / len(verdicts):.1%} | {statistics.median(seconds):.3f} | {max(seconds):.2f} |")
    for pair, answer in ours.items():
        if answer["verdict"] != ("different" if pair.kind in MUTATIONS else "equivalent"):
            print(f"{pair.name}: {answer['verdict']}")


def print_race(ours: dict[Pair, Answer], theirs: dict[Pair, Answer]) -> None:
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
    parser.add_argument("--walshc", type=Path, help="a binary to use in place of building one")
    options = parser.parse_args()
    data, folder = data_dir(), options.folder.resolve()
    if data is None:
        sys.exit("the outside data is not at ../shared; set WALSHC_DATA")
    folder.mkdir(parents=True, exist_ok=True)
    walshc = Walshc(options.walshc) if options.walshc else Walshc.build(folder)
    links = heron_links(data)
    pairs = partial(corpus_pairs, data, folder)
    raced = [made for pair in pairs("qiskit", measured=True) for made in make_qiskit(pair, links)]
    theirs = {pair: ask_qcec(pair, links) for pair in raced}
    made = [made for pair in pairs("qiskit") for made in make_qiskit(pair, links)]
    for pair in pairs("tket"):
        if tket_finishes(pair, links):
            made.append(pair)
        else:
            print(f"{pair.name}: TKET gave no output")
    made += [make_ours(walshc, pair) for level in LEVELS for pair in pairs(level)]
    print_shares({pair: ask_walshc(walshc, pair) for pair in made})
    print_race({pair: ask_walshc(walshc, pair) for pair in raced}, theirs)


if __name__ == "__main__":
    main()
