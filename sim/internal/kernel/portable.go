package kernel

import "github.com/walshc-project/walshc/ir"

// The loops over one block, in plain Go.

func scale(amplitudes []complex128, sites []site, table []complex128) {
	for _, at := range sites {
		amplitudes[at.offset] *= table[at.matrix]
	}
}

func permuteOne(amplitudes []complex128, sites []site, table []complex128, stride int) {
	for _, at := range sites {
		m := (*[4]complex128)(table[4*int(at.matrix):])
		zero, one := &amplitudes[at.offset], &amplitudes[int(at.offset)+stride]
		if real(m[0]) == 0 && imag(m[0]) == 0 {
			*zero, *one = m[1]**one, m[2]**zero
		} else {
			*zero, *one = m[0]**zero, m[3]**one
		}
	}
}

func mixOne(amplitudes []complex128, sites []site, table []complex128, stride int) {
	for _, at := range sites {
		m := (*[4]complex128)(table[4*int(at.matrix):])
		zero, one := &amplitudes[at.offset], &amplitudes[int(at.offset)+stride]
		a, b := *zero, *one
		*zero = m[0]*a + m[1]*b
		*one = m[2]*a + m[3]*b
	}
}

func mixTwo(amplitudes []complex128, sites []site, table []complex128, first, second int) {
	for _, at := range sites {
		m, i := (*[16]complex128)(table[16*int(at.matrix):]), int(at.offset)
		a, b, c, d := amplitudes[i], amplitudes[i+first], amplitudes[i+second], amplitudes[i+first+second]
		amplitudes[i] = m[0]*a + m[1]*b + (m[2]*c + m[3]*d)
		amplitudes[i+first] = m[4]*a + m[5]*b + (m[6]*c + m[7]*d)
		amplitudes[i+second] = m[8]*a + m[9]*b + (m[10]*c + m[11]*d)
		amplitudes[i+first+second] = m[12]*a + m[13]*b + (m[14]*c + m[15]*d)
	}
}

func mixMany(amplitudes []complex128, sites []site, table []complex128, strides []int) {
	var offsets [1 << ir.MaxUnitaryQubits]int
	var before [1 << ir.MaxUnitaryQubits]complex128
	side := 1
	for _, stride := range strides {
		for i := range side {
			offsets[side+i] = offsets[i] + stride
		}
		side *= 2
	}
	for _, at := range sites {
		group, matrix := amplitudes[at.offset:], table[side*side*int(at.matrix):]
		for i := range side {
			before[i] = group[offsets[i]]
		}
		for row := range side {
			group[offsets[row]] = Dot(matrix[row*side:], before[:side])
		}
	}
}

// Dot returns the product of the matrix row that starts at row[0] and a vector.
func Dot(row, vector []complex128) (sum complex128) {
	for i, a := range vector {
		sum += row[i] * a
	}
	return sum
}
