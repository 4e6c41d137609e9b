"""Runs a peer in a process of its own, within limits on time and memory."""

import json
import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

PEER_BYTES = 6 << 30


def peak_bytes(usage: resource.struct_rusage) -> int:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def serve(work: Callable[[], object], answer: Path, seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
    try:
        answer.write_text(json.dumps(work()))
    except Exception as error:  # a peer's failure is its answer
        answer.write_text(json.dumps({"verdict": "undecided", "said": repr(error)}))


def within_limit(work: Callable[[], object], answer: Path, seconds: int) -> None:
    """Writes what work returns to answer, from a process that is stopped after so many processor seconds."""
    started = time.perf_counter()
    if (child := os.fork()) == 0:
        try:
            serve(work, answer, seconds)
        finally:
            os._exit(0)
    _, status, usage = os.wait4(child, 0)
    if not answer.exists():
        spent = {
            "seconds": usage.ru_utime + usage.ru_stime,
            "wall_seconds": time.perf_counter() - started,
            "peak_bytes": peak_bytes(usage),
        }
        said = "out of time" if spent["seconds"] > seconds - 1 else f"status {os.waitstatus_to_exitcode(status)}"
        answer.write_text(json.dumps({"verdict": "undecided", "said": said, **spent}))
