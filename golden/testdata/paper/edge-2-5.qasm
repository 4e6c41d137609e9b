OPENQASM 3.0;
// walshc-header: 1
// qubits: 5
// initial_layout: [0,1,2,3,4]
// final_layout: [0,1,2,3,4]
include "stdgates.inc";
gate rccx q0, q1, q2 {
  h q2;
  t q2;
  cx q1, q2;
  tdg q2;
  cx q0, q2;
  t q2;
  cx q1, q2;
  tdg q2;
  h q2;
}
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
h flag[0];
rccx flag[0], data[1], work[0];
z work[0];
h work[0];
ccx data[0], data[2], work[0];
h work[0];
rccx flag[0], data[1], work[0];
h flag[0];
cx data[0], data[1];
cx data[1], data[2];
swap data[0], data[2];
