"""Builds and drives the walshc binary, and finds the outside data."""

import json
import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
FORMATS = ("qasm3", "qasm2", "braket", "quil")


def data_dir() -> Path | None:
    """Returns the folder that WALSHC_DATA names, which must exist; else ../shared, or None if that is absent."""
    named = os.environ.get("WALSHC_DATA")
    folder = ROOT / (named or "../shared")
    if folder.is_dir():
        return folder.resolve()
    if named:
        raise FileNotFoundError(f"WALSHC_DATA names a folder that is missing: {folder}")
    return None


@dataclass(frozen=True)
class Compiled:
    """An output and its report."""

    text: str
    report: dict[str, Any]


@dataclass(frozen=True)
class Walshc:
    """The command line. A source is a file's path or a program's text."""

    binary: Path

    @classmethod
    def build(cls, folder: Path) -> "Walshc":
        """Builds the working tree into folder, which also takes the scratch files."""
        binary = folder / "walshc"
        subprocess.run(["go", "build", "-o", binary, "."], cwd=ROOT, check=True)
        return cls(binary)

    def run(self, *args: object, stdin: str = "") -> str:
        """Returns the standard output of a command that must succeed."""
        command = [str(arg) for arg in (self.binary, *args)]
        done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=300, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(command[1:])} gave status {done.returncode}:\n{done.stderr}")
        return done.stdout

    def on(self, command: str, source: Path | str, *flags: object) -> str:
        """Runs a command on a source."""
        if isinstance(source, Path):
            return self.run(command, source, *flags)
        return self.run(command, "-", *flags, stdin=source)

    def compile(self, source: Path | str, form: str, *flags: object) -> Compiled:
        """Compiles to one of FORMATS, and insists that the output was verified."""
        report_file = self.binary.with_name("report.json")
        choice: Sequence[str] = ("--target", form) if form in ("braket", "quil") else ("--format", form)
        text = self.on("compile", source, *choice, "--report", report_file, *flags)
        report = json.loads(report_file.read_text())
        if report["verification"]["status"] != "verified":
            raise RuntimeError(f"the output was not verified: {report}")
        return Compiled(text, report)

    def statevector(self, source: Path | str, *flags: object) -> list[complex]:
        """Returns the final state from all zeros."""
        answer = json.loads(self.on("sim", source, "--statevector", "--json", *flags))
        return [complex(*pair) for pair in answer["statevector"]]

    def probabilities(self, source: Path | str, *flags: object) -> dict[str, dict[str, float]]:
        """Returns each register's exact distribution."""
        answer: dict[str, dict[str, float]] = json.loads(self.on("sim", source, "--json", *flags))["probabilities"]
        return answer
