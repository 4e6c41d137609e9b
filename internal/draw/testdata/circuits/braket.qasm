OPENQASM 3.0;
qubit[3] q;
ecr q[2], q[0];
zz(0.5) q[0], q[1];
#pragma braket unitary([[0, 1], [1, 0]]) q[2]
#pragma braket result expectation z(q[0]) @ x(q[1])
