package interval

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/walshc-project/walshc/ir"
)

// widestTable is the most bits of the register for which a table can be the cheapest.
const widestTable = 6

// lowestBit returns the lowest bit of the register that matters.
func (v Interval) lowestBit() uint { return new(big.Int).Or(v.From, v.To).TrailingZeroBits() }

func (v Interval) fitsTable() bool { return v.Width-int(v.lowestBit()) <= widestTable }

// tabulate returns the test as a phase on every parity of the flag and the k
// bits that matter, in 2^(k+1) - 2 CX and no work qubits.
func (v Interval) tabulate() *Circuit {
	c, flag := &Circuit{}, ir.Qubit(v.Width)
	offset := powerOfTwo(v.Width)
	c.Add(ir.H, flag)
	Interval{new(big.Int).Add(v.From, offset), new(big.Int).Add(v.To, offset), v.Width + 1}.negateByTable(&c.Block, v.lowestBit())
	c.Add(ir.H, flag)
	return c
}

// negateByTable negates the interval's states by a phase on every parity of the bits from lowest up.
func (v Interval) negateByTable(b *ir.Block, lowest uint) {
	k := v.Width - int(lowest) - 1
	from, to := new(big.Int).Rsh(v.From, lowest).Uint64(), new(big.Int).Rsh(v.To, lowest).Uint64()
	// angle is the coefficient of a parity in π·[from <= x < to].
	angle := func(parity uint64) float64 {
		sum := 0
		for x := from; x < to; x++ {
			sum += bits.OnesCount64(parity&x)%2*2 - 1
		}
		return math.Ldexp(math.Pi*float64(sum), -k)
	}
	qubit := func(bit int) ir.Qubit { return ir.Qubit(int(lowest) + bit) }
	if from == 0 { // every parity of 0 is 0
		b.AddPhase(ir.Number(math.Pi))
	}
	for top := k; top >= 0; top-- { // top visits, in Gray-code order, the parities that it is highest in
		for i := range uint64(1) << top {
			if turn := angle(1<<top | (i ^ i>>1)); turn != 0 {
				b.AddRotation(ir.P, ir.Number(turn), qubit(top))
			}
			if top > 0 {
				b.Add(ir.CX, qubit(min(bits.TrailingZeros64(i+1), top-1)), qubit(top))
			}
		}
	}
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
