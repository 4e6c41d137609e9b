"""Makes the pairs that diff_benchmark.py compares: each tool's outputs for the corpus, and mutants of Qiskit's."""

import hashlib
import json
import math
import random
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

from bench import tket
from bench.circuits import gates_only, load
from bench.limits import within_limit
from harness import Walshc

MUTATIONS = ("deleted", "angle", "reversed")
LEVELS = ("O2", "O3")
BASES = {"all": ["cx", "rz", "sx", "x"], "heron": ["cz", "rz", "sx", "x"]}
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
        if self.kind == "tket":
            return self.folder / f"{self.stem}.gates.qasm"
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


def route_by_tket(pair: Pair, optimised: Pair, links: Links) -> None:
    unit = CompilationUnit(circuit_from_qasm(optimised.output))
    passes.DefaultMappingPass(Architecture([(a, b) for a, b in links if a < b])).apply(unit)
    passes.AutoRebase({OpType.CX, OpType.Rz, OpType.SX, OpType.X}).apply(unit)
    circuit_to_qasm(unit.circuit, str(pair.output))
    written = [(register.name, i) for register in load(pair.output).qregs for i in range(register.size)]

    def places(moves: Any, key: str) -> list[int]:
        moved = {old.index[0]: (new.reg_name, new.index[0]) for old, new in moves.items() if old.reg_name == "q"}
        return [written.index(moved[qubit]) for qubit in json.loads(optimised.layout.read_text())[key]]

    write_layout(pair, places(unit.initial_map, "initial_layout"), places(unit.final_map, "final_layout"))


def tket_finishes(pair: Pair, links: Links) -> bool:
    """Writes TKET's output for the circuit's gates, unless that has been tried."""
    kept, optimised = pair.folder / "tket", replace(pair, device="all")
    answer = tket.answer(pair.original, kept)
    if answer["finished"] and not optimised.layout.exists():
        qasm2.dump(gates_only(load(pair.original)), pair.source)
        optimised.output.write_bytes((kept / pair.original.name).read_bytes())
        write_layout(optimised, answer["initial_layout"], answer["final_layout"])
    tried = pair.folder / f"{pair.name}.made"
    if answer["finished"] and pair != optimised and not tried.exists():
        within_limit(partial(route_by_tket, pair, optimised, links), tried, tket.SECONDS)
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
