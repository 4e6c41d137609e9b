OPENQASM 3.0;
// walshc-header: 1
// qubits: 5
// initial_layout: [0,1,2,3,4]
// final_layout: [0,1,2,3,4]
include "stdgates.inc";
qubit[3] data;
qubit[1] flag;
qubit[1] work;
ry(1.5707963267948966) data[2];
ry(3.141592653589793) data[1];
cx data[2], data[1];
ry(-1.5707963267948966) data[1];
ry(1.5707963267948966) data[0];
h data[0];
h data[1];
h data[2];
cx data[0], data[1];
cx data[1], data[2];
h flag[0];
x data[0];
x data[1];
h flag[0];
ccx data[0], data[1], flag[0];
h flag[0];
x data[1];
x data[0];
h flag[0];
swap data[0], data[2];
