"""Other people's parsers read the same program before and after fmt."""

import openqasm3
import pyquil
import pytest

from loaders import qiskit_circuit

# The reference parser reads a few hundred lines a second. Larger files get it with --thorough.
QUICK_BYTES = 3_000


def parse(text):
    return openqasm3.parse(text, ignore_version=True)


@pytest.mark.files("corpus/spec/*.qasm", "cases/*.qasm")
def test_reference_parser_reads_the_same_example(walshc, path):
    tidy = walshc.run("fmt", path)
    assert parse(tidy) == parse(path.read_text())
    assert walshc.on("fmt", tidy) == tidy


@pytest.mark.files("corpus/bench/*.qasm", "corpus/dynamic/*.qasm", "corpus/large/*.qasm")
def test_parsers_read_the_same_benchmark(walshc, path, pytestconfig):
    source, tidy = path.read_text(), walshc.run("fmt", path)
    before, after = qiskit_circuit("qasm2", source), qiskit_circuit("qasm2", tidy)
    # Comparing the circuits themselves would search for an isomorphism of their graphs, which takes minutes.
    assert (after.qregs, after.cregs) == (before.qregs, before.cregs)
    assert all(ours == theirs for ours, theirs in zip(after.data, before.data, strict=True))
    if len(source) <= QUICK_BYTES or pytestconfig.getoption("thorough"):
        assert parse(tidy) == parse(source)


def test_pyquil_reads_the_same_program(walshc):
    source = """# a comment
DECLARE   ro BIT[2]
DECLARE theta REAL
DEFGATE G(%t):
    cos(%t),-sin(%t)
    sin(%t),  cos(%t)

H   0 # another
CONTROLLED  DAGGER RX( -pi/2+2*theta[0] ) 0  1
G(0.5) 1;MEASURE 0   ro[0]
JUMP-WHEN   @done ro[0]
X 1
LABEL @done
"""
    assert pyquil.Program(walshc.on("fmt", source)).out() == pyquil.Program(source).out()
