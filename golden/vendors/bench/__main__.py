"""Races walshc against its peers, prints the ratios, and writes them and their plot into docs/benchmarks.md."""

import argparse
import os
import platform
import re
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from bench import band, compiling, diffing, plot, reading, report, simulating
from bench.race import CORES, Disagreement, Track
from harness import ROOT, Walshc, data_dir

PARTS = {
    "read": reading.race,
    "compile": compiling.race_qiskit,
    "optimise": compiling.race_tket,
    "simulate": simulating.race,
    "diff": diffing.race,
    "band": band.race,
}
PEERS = ("qiskit", "qiskit-aer", "pytket", "qulacs", "qsimcirq", "mqt-qcec")
PAGE = ROOT / "docs/benchmarks.md"
PLOT = ROOT / "docs/benchmarks.png"


def machine() -> str:
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    peers = ", ".join(f"{name} {version(name)}" for name in PEERS)
    return f"Measured on {CORES} cores of {model[1] if model else platform.machine()}, with {peers}.\n"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("golden/vendors/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="how often each side runs (default: 3)")
    parser.add_argument("--print-only", action="store_true", help="leave the page and the plot as they are")
    parser.add_argument("--walshc", type=Path, help="a binary to use in place of building one")
    options = parser.parse_args()
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; choose from {', '.join(PARTS)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def main() -> None:
    options, data = parse(), data_dir()
    if data is None:
        sys.exit("the outside data is not at ../shared; set WALSHC_DATA")
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        binary = options.walshc.resolve() if options.walshc else Walshc.build(Path(folder)).binary
        track = Track(binary, data, Path(folder), Path(os.environ["WALSHC_CACHE"]) / "benchmark", options.rounds)
        sections = {"machine": f"{machine()}\n![Each ratio of times, with its spread]({PLOT.name})\n"}
        for part in options.parts or PARTS:
            try:
                sections[part] = str(PARTS[part](track))
            except Disagreement as error:
                sys.exit(f"{part}: the answers differ: {error}")
            print(f"{part}\n\n{sections[part]}", flush=True)
    if not options.print_only:
        page = PAGE.read_text()
        for part, text in sections.items():
            page = report.rewrite(page, part, text)
        PAGE.write_text(page)
        plot.draw({part: report.ratios(page, part) for part in PARTS}, PLOT)


if __name__ == "__main__":
    main()
