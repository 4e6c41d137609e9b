"""Writes results as Markdown, between a part's markers in the page, and reads them back for the plot."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

from bench.race import Cost

HEADING = "| Work | Peer | walshc, s | Peer, s | Ratio | Spread | walshc, MB | Peer, MB |\n" + "|---" * 8 + "|\n"


def figure(number: float, digits: int = 2) -> str:
    """Rounds to so many significant digits, without an exponent."""
    exponent = int(f"{number:.{digits - 1}e}".split("e")[1])
    return f"{number:.{max(0, digits - 1 - exponent)}f}"


def megabytes(peak: int | None) -> str:
    return "" if peak is None else f"{peak / 1e6:,.0f}"


@dataclass(frozen=True)
class Row:
    """One race. The spread is the least and the most of the ratios."""

    work: str
    peer: str
    seconds: tuple[float, float]
    ratios: Sequence[float]
    peaks: tuple[int | None, int | None] = (None, None)

    @classmethod
    def of_rounds(cls, work: str, peer: str, ours: Sequence[Cost], theirs: Sequence[Cost]) -> "Row":
        """Takes the median times. A peer's later peaks include the checking of its answers, so it takes the least."""
        return cls(
            work,
            peer,
            (statistics.median(cost.seconds for cost in ours), statistics.median(cost.seconds for cost in theirs)),
            [a.seconds / b.seconds for a, b in zip(ours, theirs, strict=True)],
            (max(cost.peak_bytes for cost in ours), min(cost.peak_bytes for cost in theirs)),
        )

    @classmethod
    def of_circuits(cls, work: str, peer: str, ours: Sequence[float], theirs: Sequence[float]) -> "Row":
        """Takes the geometric means of one time for each circuit."""
        means = statistics.geometric_mean(ours), statistics.geometric_mean(theirs)
        return cls(work, peer, means, [a / b for a, b in zip(ours, theirs, strict=True)])

    def __str__(self) -> str:
        ours, theirs = self.seconds
        spread = f"{figure(min(self.ratios))} to {figure(max(self.ratios))}"
        cells = [self.work, self.peer, figure(ours, 3), figure(theirs, 3), f"**{figure(ours / theirs)}**", spread]
        return f"| {' | '.join(cells + [megabytes(peak) for peak in self.peaks])} |\n"


@dataclass
class Section:
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        notes = "".join(f"- {note}\n" for note in self.notes)
        return HEADING + "".join(map(str, self.rows)) + (notes and "\n" + notes)


@dataclass(frozen=True)
class Ratio:
    """A row as the page has it."""

    work: str
    peer: str
    value: float
    least: float
    most: float


def span(page: str, part: str) -> tuple[int, int]:
    opening = f"<!-- {part} -->\n"
    start = page.index(opening) + len(opening)
    return start, page.index(f"<!-- /{part} -->", start)


def rewrite(page: str, part: str, text: str) -> str:
    start, end = span(page, part)
    return f"{page[:start]}\n{text}\n{page[end:]}"


def ratios(page: str, part: str) -> list[Ratio]:
    start, end = span(page, part)
    rows = re.findall(r"^\| (.+?) \| (.+?) \|.*\*\*(.+)\*\* \| (\S+) to (\S+) \|", page[start:end], re.MULTILINE)
    return [Ratio(work.replace("`", ""), peer, *map(float, numbers)) for work, peer, *numbers in rows]
