// walshc-header: 1
// qubits: 21
// initial_layout: [9,10,5]
// final_layout: [4,10,5]
OPENQASM 3.0;
bit[2] b;
#pragma braket verbatim
box {
  prx(1.5707963267948966, 0.0) $9;
  cz $9, $10;
  cz $4, $9;
  cz $4, $5;
}
b[0] = measure $4;
b[1] = measure $10;
