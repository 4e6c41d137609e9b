"""Draws every ratio with its spread."""

from pathlib import Path

from bench.report import Ratio, figure


def draw(parts: dict[str, list[Ratio]], path: Path) -> None:
    from matplotlib.figure import Figure

    rows = [(part, ratio) for part, ratios in parts.items() for ratio in ratios]
    picture = Figure(figsize=(10, 1.3 + 0.27 * len(rows)), layout="constrained")
    axes = picture.subplots()
    for colour, part in enumerate(parts):
        own = [(place, ratio) for place, (owner, ratio) in enumerate(rows) if owner == part]
        for place, ratio in own:
            axes.plot([ratio.least, ratio.most], [place, place], color=f"C{colour}", marker="|")
            axes.annotate(figure(ratio.value), (1.01, place), xycoords=("axes fraction", "data"), va="center")
        axes.plot([ratio.value for _, ratio in own], [place for place, _ in own], "o", color=f"C{colour}", label=part)
    axes.axvline(1, color="black", linewidth=1)
    axes.set(xscale="log", ylim=(len(rows) - 0.4, -0.6))
    axes.set_xlabel("walshc's time over the peer's: left of 1 is faster")
    axes.set_yticks(range(len(rows)), [f"{ratio.work} / {ratio.peer}" for _, ratio in rows])
    axes.xaxis.set_major_formatter(lambda value, _: figure(value, 1))
    axes.grid(alpha=0.3)
    picture.legend(loc="outside upper center", ncols=len(parts), frameon=False)
    picture.savefig(path, dpi=100, metadata={"Software": None})
