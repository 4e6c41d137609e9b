"""Counts the compiled and mutated pairs that `walshc diff` decides, beside MQT QCEC, and prints Markdown tables.

    golden/vendors/run --peers --exec python golden/vendors/diff_benchmark.py FOLDER [--walshc BINARY] [--only TABLE]

FOLDER keeps the pairs and the peers' answers, so only the first run is slow. Times are processor seconds: walshc's
whole process, with start-up and reading, and QCEC's one library call, without them.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from diff_pairs import (
    BASES,
    LEVELS,
    MUTATIONS,
    Links,
    Pair,
    by_qiskit,
    corpus_pairs,
    heron_links,
    make_ours,
    make_qiskit,
    measure_all,
    tket_finishes,
    variant,
)
from qiskit import QuantumCircuit

from bench.circuits import load
from bench.limits import peak_bytes, within_limit
from harness import Walshc, data_dir
from round_trip import from_the_change, greatest_gap

TOLERANCE = "1e-2"
SECONDS = 20
AER_SECONDS = 300
# Its default on two cores. With more, it gives up when ZX and simulation conflict, before its exact checker ends.
QCEC_THREADS = 2

Answer = dict[str, Any]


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
