OPENQASM 3.0;
include "stdgates.inc";
qubit[3] q;
bit[2] c;
bit done;
h q[0];
c = measure q[0:1];
if (c == 2) {
  x q[1];
  if (done) { z q[1]; }
} else {
  cx q[0], q[1];
}
while (!done && c[0]) {
  h q[2];
  done = measure q[2];
  if (c[1]) { break; }
  x q[1];
}
switch (int[3](uint[2](c))) {
  case 0 { x q[0]; }
  case 1, 2 { y q[0]; }
  default { }
}
box[200ns] { cz q[1], q[2]; }
done = c[0] ^ c[1];
