OPENQASM 3.0;
// walshc-header: 1
// qubits: 3
// initial_layout: [0,1,2]
// final_layout: [0,1,2]
include "stdgates.inc";
qubit[3] data;
x data[1];
x data[2];
h data[0];
h data[1];
h data[2];
cx data[0], data[1];
cx data[1], data[2];
swap data[0], data[2];
