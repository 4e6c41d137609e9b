"""Compiling the corpus: -O 2 against Qiskit's default level, and -O 3 against TKET."""

import json
import statistics
from functools import cache
from pathlib import Path
from typing import Any

from bench import tket
from bench.circuits import load
from bench.race import Cost, Peer, Track, agree, fresh_peer, timed, together
from bench.report import Row, Section, figure

TARGETS = {"all-to-all": ("--basis", "rz,sx,x,cx"), "Heron": ("--target", "ibm-heron")}


@cache
def level_2(device: str, data: Path) -> Any:
    from qiskit.transpiler import CouplingMap, generate_preset_pass_manager

    links = json.loads((data / "devices/ibm_kingston_conf.json").read_text())["coupling_map"]
    return generate_preset_pass_manager(
        optimization_level=2,
        basis_gates=["rz", "sx", "x", "cz" if device == "Heron" else "cx"],
        coupling_map=CouplingMap(links) if device == "Heron" else None,
        seed_transpiler=0,
        qubits_initially_zero=False,
    )


def by_qiskit(source: Path, output: Path, device: str, data: Path) -> tuple[Cost, int]:
    """Returns the two-qubit gates too. The pass manager is built beforehand."""
    from qiskit import qasm3

    manager = level_2(device, data)

    def work() -> Any:
        compiled = manager.run(load(source))
        output.write_text(qasm3.dumps(compiled))
        return compiled

    cost, compiled = timed(work)
    return cost, sum(compiled.count_ops().get(name, 0) for name in ("cx", "cz"))


def by_walshc(track: Track, source: Path, device: str, *flags: object) -> Cost:
    """Standard output goes to a file. With -o, walshc would wait for the disk, which Qiskit does not."""
    return track.walshc("compile", source, *TARGETS[device], *flags)[0]


def checked(track: Track, source: Path, device: str, level: int) -> tuple[Cost, int]:
    """Returns the two-qubit gates too."""
    path = track.scratch / "report.json"
    cost, report = by_walshc(track, source, device, "-O", level, "--report", path), json.loads(path.read_text())
    agree(report["verification"]["status"] == "verified", f"{source.stem} was not verified")
    return cost, report["two_qubit_gates"]


def gate_ratio(pairs: list[tuple[int, int]]) -> str:
    return figure(statistics.geometric_mean(max(ours, 1) / max(theirs, 1) for ours, theirs in pairs))


def race_on(track: Track, peer: Peer, device: str, section: Section) -> None:
    sources, output = track.corpus("bench"), track.scratch / "theirs.qasm"
    peer(by_qiskit, sources[0], output, device, track.data)  # warms it
    rounds: dict[str, list[list[Cost]]] = {"ours": [], "unchecked": [], "theirs": []}
    our_gates, their_gates = [checked(track, source, device, 2)[1] for source in sources], {}
    for _ in range(track.rounds):
        for costs in rounds.values():
            costs.append([])
        for source in sources:
            rounds["ours"][-1].append(by_walshc(track, source, device, "-O", 2))
            rounds["unchecked"][-1].append(by_walshc(track, source, device, "-O", 2, "--verify", "off"))
            their_cost, their_gates[source] = peer(by_qiskit, source, output, device, track.data)
            rounds["theirs"][-1].append(their_cost)

    def medians(side: str) -> list[float]:
        return [statistics.median(cost.seconds for cost in costs) for costs in zip(*rounds[side], strict=True)]

    ours, theirs = ([together(costs) for costs in rounds[side]] for side in ("ours", "theirs"))
    section.rows.append(Row.of_rounds(f"`compile -O 2`, {device}", "Qiskit", ours, theirs))
    ratios = sorted((a / b, s.stem) for a, b, s in zip(medians("ours"), medians("theirs"), sources, strict=True))
    gates = list(zip(our_gates, their_gates.values(), strict=True))
    share = 1 - statistics.geometric_mean(medians("unchecked")) / statistics.geometric_mean(medians("ours"))
    section.notes.append(
        f"{device[0].upper()}{device[1:]}: the {len(sources)} circuits' ratios run from {figure(ratios[0][0])} to "
        f"{figure(ratios[-1][0])} (`{ratios[-1][1]}`). The check takes {share:.0%} of walshc's time, and its output "
        f"has {gate_ratio(gates)} of Qiskit's two-qubit gates."
    )


def race_qiskit(track: Track) -> Section:
    section = Section()
    for device in TARGETS:
        with fresh_peer() as peer:
            race_on(track, peer, device, section)
    return section


def race_tket(track: Track) -> Section:
    """Where TKET gives no output, the time that it had spent stands for its time."""
    ours, theirs, gates = {}, {}, []
    with fresh_peer() as peer:
        for source in track.corpus("bench"):
            answer = peer(tket.answer, source, track.kept / "tket")
            cost, our_gates = checked(track, source, "all-to-all", 3)
            ours[source.stem], theirs[source.stem] = cost.processor_seconds, answer["seconds"]
            if answer["finished"]:
                gates.append((our_gates, answer["two_qubit_gates"]))
    slowest = max(ours, key=ours.__getitem__)
    return Section(
        [Row.of_circuits("`compile -O 3`, all-to-all", "TKET", list(ours.values()), list(theirs.values()))],
        [
            f"walshc takes {figure(sum(ours.values()))} s in all, and at most {figure(ours[slowest])} s (`{slowest}`). "
            f"TKET takes {figure(sum(theirs.values()))} s, and finishes {len(gates)} of the {len(ours)} circuits. "
            f"On those, walshc's output has {gate_ratio(gates)} of its two-qubit gates."
        ],
    )
