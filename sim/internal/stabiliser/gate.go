package stabiliser

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// widest is the most qubits of a gate whose matrix is examined.
const widest = 4

// Gate is a Clifford gate G on some wires. Its generators are numbered X and
// then Z for each wire in turn.
type Gate struct {
	wires  [widest]int32
	images []image // of the generators that it changes
}

// image says that G†·generator·G is i^phase times a product of generators, in order.
type image struct {
	generator, factors, phase uint8
}

// action is what a matrix does to the generators.
type action struct {
	images []image
	// distance is how far the matrix is from doing exactly that.
	distance float64
}

// wholeMatrix returns the matrix of an operation on all its qubits, controls included.
func wholeMatrix(op ir.Op) []complex128 {
	op = op.Base()
	target, side := op.TargetMatrix(nil), 1<<len(op.Qubits)
	matrix := make([]complex128, side*side)
	for i := range side {
		matrix[i*side+i] = 1
	}
	holding, targetSide := 1<<op.Controls-1<<op.NegControls, side>>op.Controls
	for i, entry := range target {
		row, column := i/targetSide<<op.Controls|holding, i%targetSide<<op.Controls|holding
		matrix[row*side+column] = entry
	}
	return matrix
}

// actionOf finds the Clifford gate nearest to an operation, from its matrix alone.
func actionOf(op ir.Op) (a action) {
	matrix, side := wholeMatrix(op), 1<<len(op.Qubits)
	for generator := range 2 * len(op.Qubits) {
		nearest, distance := nearestPauli(conjugated(matrix, side, generator), side)
		a.distance = max(a.distance, distance)
		if nearest.generator = uint8(generator); nearest.phase != 0 || nearest.factors != 1<<generator {
			a.images = append(a.images, nearest)
		}
	}
	return a
}

// conjugated returns G†·generator·G.
func conjugated(g []complex128, side, generator int) []complex128 {
	x, z := 1<<(generator/2), 0
	if generator%2 == 1 {
		x, z = z, x
	}
	product := make([]complex128, len(g))
	for i := range product {
		row, column := i/side, i%side
		for k := range side {
			product[i] += cmplx.Conj(g[(k^x)*side+row]) * sign(k&z) * g[k*side+column]
		}
	}
	return product
}

// nearestPauli reads a matrix as i^phase·X^x·Z^z, which takes |k> to
// i^phase·sign(k&z)·|k^x>, and returns the largest difference in any entry.
func nearestPauli(matrix []complex128, side int) (nearest image, distance float64) {
	x, z := 0, 0
	for row := range side {
		if cmplx.Abs(matrix[row*side]) > cmplx.Abs(matrix[x*side]) {
			x = row
		}
	}
	nearest.phase = uint8(int(math.Round(cmplx.Phase(matrix[x*side])/(math.Pi/2))) & 3)
	factor := [4]complex128{1, 1i, -1, -1i}[nearest.phase]
	for place := 0; 1<<place < side; place++ {
		if k := 1 << place; real(matrix[(k^x)*side+k]/factor) < 0 {
			z |= k
		}
		nearest.factors |= uint8(x>>place&1|z>>place&1<<1) << (2 * place)
	}
	for i, entry := range matrix {
		if row, column := i/side, i%side; row == column^x {
			entry -= factor * sign(column&z)
		}
		distance = max(distance, cmplx.Abs(entry))
	}
	return nearest, distance
}

func sign(k int) complex128 { return complex(float64(1-2*(bits.OnesCount(uint(k))&1)), 0) }
