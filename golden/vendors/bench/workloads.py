"""Makes the seeded circuits that both sides of a race are given, as OpenQASM 2 statements."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path


def write(path: Path, qubits: int, gates: Iterable[str], measured: Sequence[int] = ()) -> Path:
    with path.open("w") as file:
        file.write(f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n')
        file.writelines(f"{gate};\n" for gate in gates)
        if measured:
            file.write(f"creg c[{len(measured)}];\n")
            file.writelines(f"measure q[{qubit}] -> c[{bit}];\n" for bit, qubit in enumerate(measured))
    return path


def random_gates(qubits: int, count: int) -> Iterator[str]:
    draw = random.Random(0)
    for _ in range(count):
        a, b = draw.sample(range(qubits), 2)
        yield draw.choice([f"h q[{a}]", f"cx q[{a}],q[{b}]", f"rz({draw.uniform(-3, 3)}) q[{a}]"])


def random_turn(draw: random.Random, qubit: int) -> str:
    theta, phi, lam = math.acos(draw.uniform(-1, 1)), draw.uniform(-math.pi, math.pi), draw.uniform(-math.pi, math.pi)
    return f"u3({theta},{phi},{lam}) q[{qubit}]"


def random_pairs(draw: random.Random, qubits: int) -> Iterator[tuple[int, int]]:
    order = draw.sample(range(qubits), qubits)
    return zip(order[::2], order[1::2], strict=True)


def quantum_volume(qubits: int, depth: int) -> Iterator[str]:
    """Each layer has a general two-qubit gate on random pairs: three CX between random one-qubit gates."""
    draw = random.Random(0)
    for _ in range(depth):
        for a, b in random_pairs(draw, qubits):
            yield from (random_turn(draw, a), random_turn(draw, b))
            for _ in range(3):
                yield from (f"cx q[{a}],q[{b}]", random_turn(draw, a), random_turn(draw, b))


def fourier_of_product(qubits: int) -> Iterator[str]:
    draw = random.Random(0)
    yield from (random_turn(draw, qubit) for qubit in range(qubits))
    for high in reversed(range(qubits)):
        yield f"h q[{high}]"
        yield from (f"cu1({math.pi / 2 ** (high - low)}) q[{low}],q[{high}]" for low in reversed(range(high)))
    yield from (f"swap q[{low}],q[{qubits - 1 - low}]" for low in range(qubits // 2))


def mirrored_clifford(qubits: int, depth: int, coins: int) -> Iterator[str]:
    """Random layers, H on a few qubits, and the layers undone.

    The outcomes reach across all the qubits, yet lie in an affine space of at most that few dimensions.
    """
    draw, layers = random.Random(0), []
    for _ in range(depth // 2):
        layers += [f"{draw.choice(['h', 's', 'sx'])} q[{qubit}]" for qubit in range(qubits)]
        layers += [f"cx q[{a}],q[{b}]" for a, b in random_pairs(draw, qubits)]
    yield from layers
    yield from (f"h q[{qubit}]" for qubit in draw.sample(range(qubits), coins))
    yield from (gate.replace("s ", "sdg ").replace("sx ", "sxdg ") for gate in reversed(layers))
