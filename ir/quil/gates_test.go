package quil_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// matrix is listed as Quil lists it: the first qubit is the highest bit of an index.
type matrix [][]complex128

// matrixOf simulates a program whose last line lacks its n qubits.
func matrixOf(t *testing.T, text string, n int) matrix {
	t.Helper()
	for q := n - 1; q >= 0; q-- {
		text += fmt.Sprint(" ", q)
	}
	c, m := read(t, text), diagonal(make([]complex128, 1<<n)...)
	for column := range m {
		state := make([]complex128, len(m))
		state[column] = 1
		if err := sim.Reference(&c.Block, state); err != nil {
			t.Fatal(err)
		}
		for row := range m {
			m[row][column] = state[row]
		}
	}
	return m
}

func expect(t *testing.T, text string, want matrix) {
	t.Helper()
	got := matrixOf(t, text, bits.TrailingZeros(uint(len(want))))
	for row := range want {
		if !slices.EqualFunc(got[row], want[row], func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s\nrow %d is %.4f, want %.4f", text, row, got[row], want[row])
			return
		}
	}
}

func cis(x float64) complex128 { return cmplx.Rect(1, x) }

func diagonal(entries ...complex128) matrix {
	m := make(matrix, len(entries))
	for i, entry := range entries {
		m[i] = make([]complex128, len(entries))
		m[i][i] = entry
	}
	return m
}

func directSum(a, b matrix) (m matrix) {
	for _, row := range a {
		m = append(m, slices.Concat(row, make([]complex128, len(b))))
	}
	for _, row := range b {
		m = append(m, slices.Concat(make([]complex128, len(a)), row))
	}
	return m
}

func identity(side int) matrix { return diagonal(slices.Repeat([]complex128{1}, side)...) }

func adjoint(m matrix) matrix {
	result := identity(len(m))
	for i := range m {
		for j := range m {
			result[i][j] = cmplx.Conj(m[j][i])
		}
	}
	return result
}

func middle(block matrix, last complex128) matrix {
	return directSum(directSum(identity(1), block), diagonal(last))
}

// The matrices are those of the specification and of pyQuil's documentation.
func TestStandardGates(t *testing.T) {
	c, s, e, r := complex(math.Cos(0.35), 0), complex(math.Sin(0.35), 0), cis(0.7), complex(math.Sqrt(0.5), 0)
	x, mix := matrix{{0, 1}, {1, 0}}, matrix{{c, 1i * s}, {1i * s, c}}
	for text, want := range map[string]matrix{
		"I": identity(2), "X": x, "Y": {{0, -1i}, {1i, 0}}, "Z": diagonal(1, -1), "H": {{r, r}, {r, -r}},
		"S": diagonal(1, 1i), "T": diagonal(1, cis(math.Pi/4)), "PHASE(0.7)": diagonal(1, e),
		"RX(0.7)": adjoint(mix), "RY(0.7)": {{c, -s}, {s, c}}, "RZ(0.7)": diagonal(cis(-0.35), cis(0.35)),
		"U(0.7, 1, 2)": {{c, -cis(2) * s}, {cis(1) * s, cis(3) * c}},
		"CZ":           diagonal(1, 1, 1, -1), "CNOT": directSum(identity(2), x), "CCNOT": directSum(identity(6), x),
		"CPHASE00(0.7)": diagonal(e, 1, 1, 1), "CPHASE01(0.7)": diagonal(1, e, 1, 1),
		"CPHASE10(0.7)": diagonal(1, 1, e, 1), "CPHASE(0.7)": diagonal(1, 1, 1, e),
		"SWAP": middle(x, 1), "CSWAP": directSum(identity(4), middle(x, 1)), "ISWAP": middle(matrix{{0, 1i}, {1i, 0}}, 1),
		"PSWAP(0.7)": middle(matrix{{0, e}, {e, 0}}, 1), "XY(0.7)": middle(mix, 1), "PISWAP(0.7)": middle(mix, 1),
		"SQISW": middle(matrix{{r, 1i * r}, {1i * r, r}}, 1), "FSIM(0.7, 2)": middle(mix, cis(2)),
		"PHASEDFSIM(0.7, 1, 2, 4, 0.5)": middle(matrix{{cis(-5) * c, 1i * cis(-2) * s}, {1i * cis(-6) * s, cis(-3) * c}}, cis(-7.5)),
		"RXX(0.7)":                      {{c, 0, 0, -1i * s}, {0, c, -1i * s, 0}, {0, -1i * s, c, 0}, {-1i * s, 0, 0, c}},
		"RYY(0.7)":                      {{c, 0, 0, 1i * s}, {0, c, -1i * s, 0}, {0, -1i * s, c, 0}, {1i * s, 0, 0, c}},
		"RZZ(0.7)":                      diagonal(cis(-0.35), cis(0.35), cis(0.35), cis(-0.35)),
		"CAN(1, 2, 4)": {
			{(cis(-0.5) + cis(1.5)) / 2, 0, 0, (cis(1.5) - cis(-0.5)) / 2},
			{0, (cis(-3.5) + cis(2.5)) / 2, (cis(-3.5) - cis(2.5)) / 2, 0},
			{0, (cis(-3.5) - cis(2.5)) / 2, (cis(-3.5) + cis(2.5)) / 2, 0},
			{(cis(1.5) - cis(-0.5)) / 2, 0, 0, (cis(-0.5) + cis(1.5)) / 2},
		},
	} {
		expectWithModifiers(t, "", text, want)
	}
}

func expectWithModifiers(t *testing.T, definitions, gate string, want matrix) {
	t.Helper()
	expect(t, definitions+gate, want)
	expect(t, definitions+"DAGGER "+gate, adjoint(want))
	expect(t, definitions+"CONTROLLED DAGGER "+gate, directSum(identity(len(want)), adjoint(want)))
}

func TestForked(t *testing.T) {
	expect(t, "FORKED FORKED PHASE(1, 2, 3, 4)", diagonal(1, cis(1), 1, cis(2), 1, cis(3), 1, cis(4)))
	expect(t, "CONTROLLED FORKED DAGGER PHASE(1, 2)", diagonal(1, 1, 1, 1, 1, cis(-1), 1, cis(-2)))
	expect(t, "FORKED CONTROLLED PHASE(1, 2)", diagonal(1, 1, 1, cis(1), 1, 1, 1, cis(2)))
	expect(t, "FORKED Z", diagonal(1, -1, 1, -1))
	expect(t, "DEFGATE G(%t) a AS PAULI-SUM:\n    I(%t) a\nFORKED G(1, 2)", diagonal(cis(-1), cis(-1), cis(-2), cis(-2)))
}

func TestMatrixDefinitions(t *testing.T) {
	expectWithModifiers(t, "DEFGATE G(%a, %b) AS MATRIX:\n    0, cis(%a), 0, 0\n    0, 0, exp(i*%b), 0\n    sqrt(-1), 0, 0, 0\n    0, 0, 0, (1+1.0i)^2/-2\n",
		"G(1, 2)", matrix{{0, cis(1), 0, 0}, {0, 0, cis(2), 0}, {1i, 0, 0, 0}, {0, 0, 0, -1i}})
	r := complex(math.Sqrt(0.5), 0)
	expect(t, "DEFGATE G:\n    0.707, 0.707i\n    0.707, -0.707i\nG", matrix{{r, 1i * r}, {r, -1i * r}})
}

func TestPermutations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 24 {
		permutation := random.Perm(2 << (trial % 4))
		want := diagonal(make([]complex128, len(permutation))...)
		for row, from := range permutation {
			want[row][from] = 1
		}
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(permutation), "[]"), " ", ", ")
		expectWithModifiers(t, "DEFGATE G AS PERMUTATION:\n    "+list+"\n", "G", want)
	}
}

func kron(a, b matrix) matrix {
	m := identity(len(a) * len(b))
	for i := range m {
		for j := range m {
			m[i][j] = a[i/len(b)][j/len(b)] * b[i%len(b)][j%len(b)]
		}
	}
	return m
}

func TestPauliSums(t *testing.T) {
	x, y, z := matrix{{0, 1}, {1, 0}}, matrix{{0, -1i}, {1i, 0}}, diagonal(1, -1)
	// Products that anticommute make a sum whose square is a number, so exp(-iH) = cos|H| - i·sin|H|·H/|H|.
	evolution := func(a float64, p matrix, b float64, q matrix) matrix {
		m, norm := identity(len(p)), math.Hypot(a, b)
		for i := range m {
			for j := range m {
				h := complex(a, 0)*p[i][j] + complex(b, 0)*q[i][j]
				m[i][j] = m[i][j]*complex(math.Cos(norm), 0) - complex(0, math.Sin(norm)/norm)*h
			}
		}
		return m
	}
	const header = "DEFGATE G(%t) a b c AS PAULI-SUM:\n"
	yzx, xyi := kron(y, kron(z, x)), kron(x, kron(y, identity(2)))
	expectWithModifiers(t, header+"    XYZ(%t) c a b\n", "G(0.3)", evolution(0.3, yzx, 0, yzx))
	expectWithModifiers(t, header+"    YX(%t) b a\n    Z(-4) a\n", "G(3)", evolution(3, xyi, -4, kron(z, identity(4))))
	expectWithModifiers(t, "DEFGATE G(%t) p q AS PAULI-SUM:\n    ZZ(-%t/4) p q\n    Z(%t/4) p\n    Z(%t/4) q\n    I(-%t/4) p\n",
		"G(0.7)", diagonal(1, 1, 1, cis(0.7)))
}

func TestSequencesAndCircuits(t *testing.T) {
	want := matrix{{0, 0, 0, 1}, {0, 0, 1, 0}, {cis(0.7), 0, 0, 0}, {0, cis(0.7), 0, 0}}
	const body = "    CNOT a b\n    FLIP(%t) a\nDEFGATE FLIP(%u) q AS SEQUENCE:\n    X q; PHASE(%u) q\n"
	expectWithModifiers(t, "DEFGATE G(%t) a b AS SEQUENCE:\n"+body, "G(0.7)", want)
	expectWithModifiers(t, "DEFCIRCUIT G(%t) a b:\n"+body, "G(0.7)", want)
}

func TestOperationsKeepTheirPlace(t *testing.T) {
	c := read(t, "X 0\n  DAGGER S 0; MEASURE 0\nDEFCIRCUIT G:\n    H 0\nG")
	var places []string
	for op := range c.Walk() {
		d := c.Sources.Errorf(op.Pos, "", "")
		places = append(places, fmt.Sprint(d.Line, ":", d.Column))
	}
	if want := []string{"1:1", "2:3", "2:15", "4:5"}; !slices.Equal(places, want) || c.Gate(3) != ir.H {
		t.Errorf("got %v, want %v", places, want)
	}
}
