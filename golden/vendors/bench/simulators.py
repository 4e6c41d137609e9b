"""Runs the peers' simulators. Each statevector function returns its cost and the final state, qubit 0 lowest."""

from functools import cache
from pathlib import Path
from typing import Any

from bench.circuits import gates_only, load
from bench.race import CORES, Cost, timed

# The quickest of 2, 3 and 4 over both circuits.
QSIM_FUSED = 3


def steps(path: Path) -> tuple[int, list[tuple[str, list[int], Any]]]:
    """Returns the width, and each gate's name, qubits and matrix, in which its first qubit is the lowest."""
    circuit = gates_only(load(path))
    gates = [(step.name, [circuit.find_bit(q).index for q in step.qubits], step.matrix) for step in circuit.data]
    return circuit.num_qubits, gates


def aer(path: Path) -> tuple[Cost, Any]:
    from qiskit_aer import AerSimulator

    circuit, simulator = gates_only(load(path)), AerSimulator(method="statevector")
    circuit.save_statevector()
    return timed(lambda: simulator.run(circuit, shots=1).result().get_statevector().data)


def qulacs(path: Path) -> tuple[Cost, Any]:
    """The light optimiser is quicker here than blocks of 3 or 4 qubits. Copying the state out is not timed."""
    from qulacs import QuantumCircuit, QuantumState, gate
    from qulacs.circuit import QuantumCircuitOptimizer

    width, gates = steps(path)
    circuit, named = QuantumCircuit(width), {"h": gate.H, "cx": gate.CNOT, "swap": gate.SWAP}
    for name, qubits, matrix in gates:
        if name == "cu1":
            circuit.add_gate(gate.DiagonalMatrix(qubits, matrix.diagonal()))
        else:
            circuit.add_gate(named[name](*qubits) if name in named else gate.DenseMatrix(qubits, matrix))

    def work() -> Any:
        QuantumCircuitOptimizer().optimize_light(circuit)
        state = QuantumState(width)
        circuit.update_quantum_state(state)
        return state

    cost, state = timed(work)
    return cost, state.get_vector()


@cache
def qsim_ready(path: Path) -> tuple[Any, Any]:
    """The simulator remembers its translation of the circuit, so only the first round pays for that."""
    import cirq
    import qsimcirq

    width, gates = steps(path)
    line, named = cirq.LineQubit.range(width)[::-1], {"h": cirq.H, "cx": cirq.CNOT, "swap": cirq.SWAP}
    circuit = cirq.Circuit(
        named[name](*(line[q] for q in qubits))
        if name in named
        else cirq.MatrixGate(matrix)(*(line[q] for q in reversed(qubits)))
        for name, qubits, matrix in gates
    )
    options = qsimcirq.QSimOptions(cpu_threads=CORES, max_fused_gate_size=QSIM_FUSED)
    return qsimcirq.QSimSimulator(options, circuit_memoization_size=1), circuit


def qsim(path: Path) -> tuple[Cost, Any]:
    simulator, circuit = qsim_ready(path)
    cost, (_, state, _) = timed(lambda: simulator.simulate_into_1d_array(circuit))
    return cost, state


def aer_stabiliser(path: Path, shots: int) -> tuple[Cost, list[str]]:
    """Returns the outcomes that came up."""
    from qiskit_aer import AerSimulator

    circuit, simulator = load(path), AerSimulator(method="stabilizer", seed_simulator=0)
    return timed(lambda: list(simulator.run(circuit, shots=shots).result().get_counts()))
