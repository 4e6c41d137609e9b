"""Times walshc as a whole process and a peer as a warm library call, in turn."""

import multiprocessing
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ParamSpec, TypeVar

from bench.limits import peak_bytes

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Disagreement(Exception):
    """The two sides gave different answers, so their times mean nothing."""


def agree(holds: bool, what: str) -> None:
    if not holds:
        raise Disagreement(what)


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Track:
    """What every part is given. Kept outlives the run, and holds the slow peers' answers."""

    binary: Path
    data: Path
    scratch: Path
    kept: Path
    rounds: int

    def walshc(self, *args: object) -> tuple[Cost, str]:
        """Runs a command that must succeed, and returns its standard output too."""
        command = [str(arg) for arg in (self.binary, *args)]
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
            started = time.perf_counter()
            with subprocess.Popen(command, stdout=output, stderr=messages) as process:
                _, status, usage = os.wait4(process.pid, 0)
                seconds = time.perf_counter() - started
                process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            messages.seek(0)
            if process.returncode != 0:
                raise RuntimeError(f"{' '.join(command[1:])} gave status {process.returncode}:\n{messages.read()}")
            return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes(usage)), output.read()

    def corpus(self, folder: str) -> list[Path]:
        return sorted(self.data.glob(f"corpus/{folder}/*.qasm"))


@dataclass(frozen=True)
class Peer:
    """A Python process that stays warm between calls."""

    pool: ProcessPoolExecutor

    def __call__(self, work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return self.pool.submit(work, *args, **kwargs).result()


@contextmanager
def fresh_peer() -> Iterator[Peer]:
    """Each race has its own, so that the peak memory is that race's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield Peer(pool)


def timed(work: Callable[[], Result]) -> tuple[Cost, Result]:
    """Times a call in this process. The peak is the process's own so far, with Python and its libraries."""
    started, processor_started = time.perf_counter(), time.process_time()
    result = work()
    seconds, processor_seconds = time.perf_counter() - started, time.process_time() - processor_started
    return Cost(seconds, processor_seconds, peak_bytes(resource.getrusage(resource.RUSAGE_SELF))), result


def together(costs: Sequence[Cost]) -> Cost:
    """Sums up several circuits by the geometric mean of their times, and the highest peak."""
    return Cost(
        statistics.geometric_mean(cost.seconds for cost in costs),
        statistics.geometric_mean(cost.processor_seconds for cost in costs),
        max(cost.peak_bytes for cost in costs),
    )
