package main

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// ending runs a circuit from a state of the source's qubits, and returns how it ends in the source's qubits
// and bits, where source bit i is bits[i]. What does not leave every other qubit in 0 is lost.
func ending(c *ir.Circuit, start []complex128, bits []ir.Bit) (mixture, error) {
	layout := c.Placement()
	used := slices.Concat(layout.Initial, layout.Final)
	for op := range c.Walk() {
		if op.Gate != ir.Barrier {
			used = append(used, op.Qubits...)
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	const mostQubits, mostBits = 20, 64
	if len(used) > mostQubits || c.NumBits() > mostBits {
		return nil, fmt.Errorf("the circuit uses %d qubits and %d bits", len(used), c.NumBits())
	}
	body := c.Map(func(op ir.Op) ir.Op {
		op.Qubits = slices.Clone(op.Qubits)
		for i, q := range op.Qubits {
			op.Qubits[i] = ir.Qubit(slices.Index(used, q))
		}
		op.Qubits = slices.DeleteFunc(op.Qubits, func(q ir.Qubit) bool { return q < 0 })
		return op
	})
	spread := func(index int, places []ir.Qubit) (placed int) {
		for i, q := range places {
			placed |= (index >> i & 1) << slices.Index(used, q)
		}
		return placed
	}
	state := make([]complex128, 1<<len(used))
	for index, amplitude := range start {
		state[spread(index, layout.Initial)] = amplitude
	}
	end, err := mixture{0: {state}}.through(body, jumps{})
	gathered := mixture{}
	end.each(func(value uint64, v []complex128) {
		var sourceValue uint64
		for i, b := range bits {
			sourceValue |= (value >> b & 1) << i
		}
		part := make([]complex128, len(start))
		for index := range part {
			part[index] = v[spread(index, layout.Final)]
		}
		gathered.add(sourceValue, part)
	})
	return gathered, err
}

// gap is the Frobenius distance of two mixtures' density matrices, over all values of the bits.
func gap(a, b mixture) float64 {
	differences := map[uint64][]complex128{}
	for i, m := range []mixture{a, b} {
		sign := complex(float64(1-2*i), 0)
		m.each(func(bits uint64, v []complex128) {
			if differences[bits] == nil {
				differences[bits] = make([]complex128, len(v)*len(v))
			}
			difference := differences[bits]
			for row := range v {
				for column := range v {
					difference[row*len(v)+column] += sign * v[row] * cmplx.Conj(v[column])
				}
			}
		})
	}
	var sum float64
	for _, difference := range differences {
		sum += weight(difference)
	}
	return math.Sqrt(sum)
}

// gapWithPhase is the distance of two mixtures that each hold one vector.
func gapWithPhase(a, b mixture) float64 {
	difference := slices.Clone(a[0][0])
	for i, amplitude := range b[0][0] {
		difference[i] -= amplitude
	}
	return math.Sqrt(weight(difference))
}
