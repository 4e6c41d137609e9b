"""Seeded circuits of the families that compiler benchmarks use. Sizes, graphs and angles all follow the seed."""

from itertools import combinations, pairwise, product
from math import acos, pi, sqrt
from random import Random

import rustworkx
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import quantum_volume
from qiskit.quantum_info import random_clifford
from qiskit.synthesis import (
    adder_qft_d00,
    adder_ripple_c04,
    adder_ripple_v95,
    multiplier_cumulative_h18,
    synth_qft_full,
)

PLAIN_GATES = ["cx", "ccx", "cswap", "swap", "cp", "h", "x", "s", "sdg", "t", "tdg", "rx", "ry", "rz"]

# The powers below x^n of an irreducible polynomial of each degree.
IRREDUCIBLE = {4: (0, 1), 6: (0, 1), 7: (0, 1), 9: (0, 4), 10: (0, 3)}


def plain(circuit: QuantumCircuit, gates: list[str] = PLAIN_GATES) -> QuantumCircuit:
    flat = QuantumCircuit(circuit.num_qubits).compose(circuit)
    return transpile(flat, basis_gates=gates, optimization_level=0, qubits_initially_zero=False)


def and_ladder(c: QuantumCircuit, controls: list[int], clean: list[int], target: int) -> None:
    steps = list(zip(controls[1:], [controls[0], *clean], [*clean[: len(controls) - 2], target], strict=False))
    for step in steps + steps[-2::-1]:
        c.ccx(*step)


def toffoli_chain(k: int) -> QuantumCircuit:
    c = QuantumCircuit(2 * k - 1)
    and_ladder(c, list(range(k)), list(range(k, 2 * k - 2)), 2 * k - 2)
    return c


def barenco_chain(k: int) -> QuantumCircuit:
    c = QuantumCircuit(2 * k - 1)
    down = [(i, k + i - 2, k + i - 1) for i in range(k - 1, 1, -1)]
    for steps in (down, down[1:]):
        for step in [*steps, (0, 1, k), *steps[::-1]]:
            c.ccx(*step)
    return c


def field_multiplier(n: int) -> QuantumCircuit:
    c = QuantumCircuit(3 * n)
    out = list(range(2 * n, 3 * n))
    for i in reversed(range(n)):
        for j in range(n):
            c.ccx(i, n + j, out[j])
        if i > 0:
            out = [out[-1], *out[:-1]]
            for power in IRREDUCIBLE[n][1:]:
                c.cx(out[0], out[power])
    return c


def shift_and_add(n: int) -> QuantumCircuit:
    """Multiplies by adding each partial product, computed into spare qubits, to the sum."""
    c = QuantumCircuit(5 * n + 1)
    partial, total = list(range(2 * n, 3 * n)), list(range(3 * n, 5 * n))
    for i in range(n):
        c.ccx([i] * n, range(n, 2 * n), partial)
        c.compose(plain(adder_ripple_c04(n, "half")), [*partial, *total[i : i + n + 1], 5 * n], inplace=True)
        c.ccx([i] * n, range(n, 2 * n), partial)
    return c


def reversible(draw: Random, n: int, gates: int) -> QuantumCircuit:
    c = QuantumCircuit(n)
    for _ in range(gates):
        qubits = draw.sample(range(n), draw.choice([1, 2, 2, 2, 3, 3]))
        (c.x, c.cx, c.ccx)[len(qubits) - 1](*qubits)
    return c


def pauli_rotation(c: QuantumCircuit, string: dict[int, str], angle: float) -> None:
    turn = QuantumCircuit(c.num_qubits)
    for q, letter in string.items():
        if letter == "X":
            turn.h(q)
        elif letter == "Y":
            turn.rx(pi / 2, q)
    for a, b in pairwise(sorted(string)):
        turn.cx(a, b)
    c.compose(turn, inplace=True)
    c.rz(angle, max(string))
    c.compose(turn.inverse(), inplace=True)


def uccsd(draw: Random, n: int, doubles: int) -> QuantumCircuit:
    c = QuantumCircuit(n)
    singles = [(i, a) for i in range(n // 2) for a in range(n // 2, n) if (a - i) % 2 == 0]
    for ends in [*singles, *draw.sample(list(combinations(range(n), 4)), doubles)]:
        between = {q: "Z" for low, high in zip(ends[::2], ends[1::2], strict=True) for q in range(low + 1, high)}
        angle = draw.uniform(-1, 1)
        for letters in product("XY", repeat=len(ends)):
            if letters.count("Y") % 2:
                pauli_rotation(c, between | dict(zip(ends, letters, strict=True)), draw.choice([-angle, angle]))
    return c


def trotter(draw: Random, n: int, terms: int) -> QuantumCircuit:
    c = QuantumCircuit(n)
    strings = [{q: draw.choice("XYZZ") for q in draw.sample(range(n), draw.randint(1, 4))} for _ in range(terms)]
    for string, angle in 2 * [(string, draw.uniform(-1, 1)) for string in strings]:
        pauli_rotation(c, string, angle)
    return c


def spin_model(draw: Random, links: list[tuple[int, int]], couplings: str, steps: int) -> QuantumCircuit:
    """Ising or Heisenberg evolution, or QAOA, by the graph and the couplings."""
    c = QuantumCircuit(1 + max(map(max, links)))
    c.h(c.qubits)
    for _ in range(steps):
        angle = draw.uniform(0.1, 1.4)
        for link, letter in product(links, couplings):
            pauli_rotation(c, dict.fromkeys(link, letter), angle)
        c.rx(draw.uniform(0.1, 1.4), c.qubits)
    return c


def phase_estimation(draw: Random, n: int) -> QuantumCircuit:
    c = QuantumCircuit(n + 1)
    c.x(n)
    c.h(range(n))
    phase = draw.uniform(0, 2 * pi)
    for i in range(n):
        c.cp(phase * 2**i % (2 * pi), i, n)
    return c.compose(plain(synth_qft_full(n, inverse=True)), range(n))


def swap_test(draw: Random, n: int, layers: int) -> QuantumCircuit:
    """Compares two registers, each prepared by rotations and some layers of a neural network."""
    c = QuantumCircuit(2 * n + 1)
    for start in (1, n + 1):
        for q in range(start, start + n):
            c.ry(draw.uniform(0, pi), q)
        for gate, q in product([c.ryy, c.cry, c.rzz, c.crz][:layers], range(start, start + n - 1)):
            gate(draw.uniform(0, pi), q, q + 1)
    c.h(0)
    c.cswap([0] * n, range(1, n + 1), range(n + 1, 2 * n + 1))
    c.h(0)
    return c


def grover(draw: Random, n: int, ladder: bool) -> QuantumCircuit:
    c = QuantumCircuit(2 * n - 1 if ladder else n + 1)
    inputs, flag = list(range(n)), c.num_qubits - 1
    zeros = draw.sample(inputs, n // 2)
    c.h(inputs)
    for _ in range(2):
        for flipped, controls, target in ((zeros, inputs, flag), (inputs, inputs[:-1], n - 1)):
            c.x(flipped)
            c.h(target)
            if ladder:
                and_ladder(c, controls, list(range(n, 2 * n - 2)), target)
            else:
                c.mcx(controls, target)
            c.h(target)
            c.x(flipped)
            c.h(inputs)
    return c


def satisfiability(draw: Random, n: int, clauses: int) -> QuantumCircuit:
    c = QuantumCircuit(n + 2 * clauses)
    clean = list(range(n + clauses, c.num_qubits - 1))
    for clause in range(n, n + clauses):
        variables = draw.sample(range(n), 3)
        negated = variables[: draw.randint(1, 3)]
        c.x(negated)
        and_ladder(c, variables, clean, clause)
        c.x([*negated, clause])
    undo = c.inverse()
    and_ladder(c, list(range(n, n + clauses)), clean, c.num_qubits - 1)
    return c.compose(undo)


def w_state(n: int) -> QuantumCircuit:
    c = QuantumCircuit(n)
    c.x(0)
    for q in range(1, n):
        angle = acos(sqrt(1 / (n - q + 1)))
        c.ry(-angle, q)
        c.cz(q - 1, q)
        c.ry(angle, q)
    c.cx(range(1, n), range(n - 1))
    return c


def draw_all(seed: int) -> dict[str, QuantumCircuit]:
    draw = Random(seed)
    size = draw.randint

    def scale_free(n: int) -> list[tuple[int, int]]:
        return list(rustworkx.barabasi_albert_graph(n, 2, seed=seed).edge_list())

    def grid(rows: int, columns: int) -> list[tuple[int, int]]:
        return list(rustworkx.generators.grid_graph(rows, columns).edge_list())

    circuits = [
        ("adder_cuccaro", plain(adder_ripple_c04(size(5, 9)))),
        ("adder_cuccaro", plain(adder_ripple_c04(size(33, 40)))),
        ("adder_draper", plain(adder_qft_d00(size(5, 8)))),
        ("adder_vbe", plain(adder_ripple_v95(size(4, 8)))),
        ("barenco", barenco_chain(size(5, 8))),
        ("clifford", plain(random_clifford(size(10, 16), seed).to_circuit())),
        ("clifford", plain(random_clifford(size(28, 36), seed).to_circuit())),
        ("gf2_mult", field_multiplier(draw.choice([4, 6]))),
        ("gf2_mult", field_multiplier(draw.choice([7, 9, 10]))),
        ("grover_ladder", grover(draw, size(6, 8), ladder=True)),
        ("grover_mcx", grover(draw, size(4, 5), ladder=False)),
        ("heisenberg", spin_model(draw, grid(size(3, 5), size(5, 6)), "XYZ", 2)),
        ("ising", spin_model(draw, grid(1, size(12, 30)), "Z", size(3, 6))),
        ("multiplier", shift_and_add(size(3, 4))),
        ("multiplier_hrs", plain(multiplier_cumulative_h18(2))),
        ("qaoa", spin_model(draw, scale_free(size(10, 16)), "Z", 3)),
        ("qaoa", spin_model(draw, scale_free(size(30, 45)), "Z", 3)),
        ("qft", plain(synth_qft_full(size(8, 14)))),
        ("qft", plain(synth_qft_full(size(22, 29)), ["cx", "rz", "rx", "ry"])),
        ("qnn", swap_test(draw, size(4, 10), 4)),
        ("qpe", phase_estimation(draw, size(6, 12))),
        ("qugan", swap_test(draw, size(15, 20), 2)),
        ("qv", plain(quantum_volume(size(5, 12), seed=seed))),
        ("reversible", reversible(draw, size(6, 10), 60)),
        ("sat", satisfiability(draw, size(4, 7), size(4, 6))),
        ("swap_test", swap_test(draw, size(8, 24), 0)),
        ("tof", toffoli_chain(size(6, 12))),
        ("trotter", trotter(draw, size(6, 12), 30)),
        ("uccsd", uccsd(draw, 4, 1)),
        ("uccsd", uccsd(draw, 8, 10)),
        ("wstate", w_state(size(10, 40))),
    ]
    return {f"{family}_n{circuit.num_qubits}": circuit for family, circuit in circuits}
