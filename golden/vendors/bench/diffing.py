"""Deciding whether Qiskit's output equals its source, against MQT QCEC. diff_pairs.py has the pairs."""

from bench.race import Track, agree, fresh_peer
from bench.report import Row, Section
from harness import Walshc


def by_both(track: Track) -> Section:
    import diff_pairs as pairs

    from diff_benchmark import ask_qcec, ask_walshc

    folder, links = track.kept / "diff", pairs.heron_links(track.data)
    folder.mkdir(parents=True, exist_ok=True)
    answers = []
    for pair in pairs.corpus_pairs(track.data, folder, "qiskit", measured=True):
        pairs.make_qiskit(pair, links)
        ours, theirs = ask_walshc(Walshc(track.binary), pair), ask_qcec(pair, links)
        agree(ours["verdict"] != "different", f"walshc finds Qiskit's {pair.name} different from its source")
        answers.append((ours, theirs))
    both = [(a["seconds"], b["seconds"]) for a, b in answers if a["verdict"] == b["verdict"] == "equivalent"]
    our_verdicts, their_verdicts = ([answer["verdict"] for answer in side] for side in zip(*answers, strict=True))
    return Section(
        [Row.of_circuits("`diff` of Qiskit's output", "QCEC", *zip(*both, strict=True))],
        [
            f"Of {len(answers)} pairs, walshc finds {our_verdicts.count('equivalent')} equivalent. QCEC finds "
            f"{their_verdicts.count('equivalent')} equivalent and {their_verdicts.count('different')} different. "
            f"The times are for the {len(both)} on which they agree."
        ],
    )


def race(track: Track) -> Section:
    with fresh_peer() as peer:
        return peer(by_both, track)
