"""Counts the compiled and mutated pairs that `walshc diff` decides, beside MQT QCEC, and prints Markdown tables.

    golden/vendors/run --peers --exec python golden/vendors/diff_benchmark.py FOLDER [--walshc BINARY] [--only TABLE]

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

from bench import tket
from bench.circuits import gates_only, load
from bench.limits import peak_bytes, within_limit
from harness import Walshc, data_dir
from round_trip import from_the_change, greatest_gap

TOLERANCE = "1e-2"
SECONDS = 20
AER_SECONDS = 300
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


def aer_answer(source: Any, compiled: Any, initial: list[int], final: list[int]) -> Answer:
    gap = greatest_gap(source, compiled, initial, final, float(TOLERANCE))
    return {"verdict": "different" if gap > float(TOLERANCE) else "equivalent", "said": f"{gap:.1g}"}


def run_aer(pair: Pair) -> Answer:
    layout = json.loads(pair.layout.read_text())
    return aer_answer(load(pair.source), load(pair.output), layout["initial_layout"], layout["final_layout"])


def run_aer_on_change(pair: Pair) -> Answer:
    """Holds a mutant against Qiskit's own output, which entangles less than the whole way from the source."""
    before, after = from_the_change(load(replace(pair, kind="qiskit").output), load(pair.output))
    order = list(range(before.num_qubits))
    return aer_answer(before, after, order, order)


def ask_aer(pair: Pair) -> Answer:
    for suffix, run in (("aer", run_aer), ("change.aer", run_aer_on_change)):
        answer = pair.folder / f"{pair.name}.{suffix}"
        if not answer.exists():
            within_limit(partial(run, pair), answer, AER_SECONDS)
        stored: Answer = json.loads(answer.read_text())
        if stored["verdict"] != "undecided" or pair.kind not in MUTATIONS:
            break
    return stored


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
    print("\nUndecided:", ", ".join(pair.name for pair, answer in ours.items() if answer["verdict"] == "undecided"))


def print_race(ours: dict[Pair, Answer], theirs: dict[Pair, Answer]) -> None:
    decided = [{pair for pair in theirs if answers[pair]["verdict"] != "undecided"} for answers in (ours, theirs)]
    both = decided[0] & decided[1]
    print(
        f"\n| | walshc | QCEC |\n|---|---|---|\n| Decided, of {len(theirs)} | {len(decided[0])} | {len(decided[1])} |"
    )
    print(f"| Decided by it alone | {len(decided[0] - both)} | {len(decided[1] - both)} |")
    means = [statistics.geometric_mean(answers[pair]["seconds"] for pair in both) for answers in (ours, theirs)]
    print(f"| Geometric mean on the {len(both)} that both decide, s | {means[0]:.4f} | {means[1]:.4f} |")
    print(f"\nQCEC takes {means[1] / means[0]:.1f} times as long.")
    if stopped := [answer["seconds"] for answer in theirs.values() if answer["said"] in ("out of time", "status -9")]:
        print(f"It was stopped on {len(stopped)} pairs, after {min(stopped):.1f} to {max(stopped):.1f} s.")


def confirm(ours: dict[Pair, Answer], theirs: dict[Pair, Answer]) -> bool:
    """Asks Aer about each verdict that QCEC or the pair's making contradicts, and reports whether it agrees with all.

    It also gets each such circuit with a CX reversed, to show that it can see a difference there.
    """

    def is_disputed(pair: Pair) -> bool:
        expected = "different" if pair.kind in MUTATIONS else "equivalent"
        rival = theirs.get(pair, {}).get("verdict")
        return bool({expected, rival} - {ours[pair]["verdict"], "undecided", None})

    decided = [pair for pair, answer in ours.items() if answer["verdict"] != "undecided"]
    disputed = [pair for pair in decided if is_disputed(pair)]
    siblings = {replace(pair, kind="reversed") for pair in disputed}
    controls = [pair for pair in decided if pair in siblings and pair not in disputed]
    print("\n| Pair | walshc | QCEC | Aer | Aer's gap |\n|---|---|---|---|---|")
    agreed = set()
    for pair in disputed + controls:
        aer = {"verdict": "not asked", "said": ""} if pair.kind in LEVELS else ask_aer(pair)
        rival = theirs.get(pair, {}).get("verdict", "")
        print(f"| {pair.name} | {ours[pair]['verdict']} | {rival} | {aer['verdict']} | {aer['said']} |", flush=True)
        if aer["verdict"] == ours[pair]["verdict"]:
            agreed.add(pair)
    print(f"\nAer confirms {len(agreed.intersection(disputed))} of {len(disputed)} disputed verdicts,", end=" ")
    print(f"and sees the difference in {len(agreed.intersection(controls))} of {len(controls)} other mutants.")
    return agreed.issuperset(disputed)


def race(walshc: Walshc, data: Path, folder: Path) -> bool:
    links = heron_links(data)
    raced = [made for pair in corpus_pairs(data, folder, "qiskit", measured=True) for made in make_qiskit(pair, links)]
    theirs = {pair: ask_qcec(pair, links) for pair in raced}
    ours = {pair: ask_walshc(walshc, pair) for pair in raced}
    print_race(ours, theirs)
    return confirm(ours, theirs)


def shares(walshc: Walshc, data: Path, folder: Path) -> bool:
    links, pairs = heron_links(data), partial(corpus_pairs, data, folder)
    made = [made for pair in pairs("qiskit") for made in make_qiskit(pair, links)]
    made += [pair for pair in pairs("tket") if tket_finishes(pair, links)]
    made += [make_ours(walshc, pair) for level in LEVELS for pair in pairs(level)]
    ours = {pair: ask_walshc(walshc, pair) for pair in made}
    print_shares(ours)
    return confirm(ours, {})


def main() -> None:
    tables = {"race": race, "shares": shares}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--walshc", type=Path, help="a binary to use in place of building one")
    parser.add_argument("--only", choices=tables, help="the race with QCEC, or the shares decided")
    options = parser.parse_args()
    data, folder = data_dir(), options.folder.resolve()
    if data is None:
        sys.exit("the outside data is not at ../shared; set WALSHC_DATA")
    folder.mkdir(parents=True, exist_ok=True)
    walshc = Walshc(options.walshc.resolve()) if options.walshc else Walshc.build(folder)
    confirmed = [table(walshc, data, folder) for name, table in tables.items() if options.only in (None, name)]
    if not all(confirmed):
        sys.exit("Aer does not confirm every disputed verdict")


if __name__ == "__main__":
    main()
