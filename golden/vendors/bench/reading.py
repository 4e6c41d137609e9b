"""Reading OpenQASM 2, against Qiskit's reader."""

import json
from pathlib import Path

from bench import workloads
from bench.circuits import load
from bench.race import Cost, Track, agree, fresh_peer, timed
from bench.report import Row, Section

LEAST_BYTES = 1_000_000


def by_qiskit(path: Path) -> tuple[Cost, dict[str, int]]:
    import qiskit.qasm2  # noqa: F401 (so that the import is not timed)

    cost, circuit = timed(lambda: load(path))
    return cost, dict(circuit.count_ops())


def race(track: Track) -> Section:
    files = {f"`{file.stem}`": file for file in track.corpus("large") if file.stat().st_size > LEAST_BYTES}
    files["A million random gates"] = workloads.write(
        track.scratch / "random.qasm", 100, workloads.random_gates(100, 1_000_000)
    )
    section = Section()
    for name, file in files.items():
        ours, theirs = [], []
        with fresh_peer() as peer:
            for _ in range(track.rounds):
                our_cost, text = track.walshc("stats", file, "--json")
                their_cost, counts = peer(by_qiskit, file)
                # The names of some gates differ.
                operations = json.loads(text)["operations"]
                agree(sorted(operations.values()) == sorted(counts.values()), f"{name} has {operations} or {counts}")
                ours.append(our_cost)
                theirs.append(their_cost)
        section.rows.append(Row.of_rounds(f"{name}, {file.stat().st_size / 1e6:.1f} MB", "Qiskit", ours, theirs))
    return section
