package dialect

import (
	"sort"
	"strconv"

	"github.com/walshc-project/walshc/ir"
)

// Register is a register of the text.
type Register struct {
	ir.Register
	// First is the number, in the whole circuit, of its element 0.
	First int
}

// Registers are in declaration order.
type Registers []Register

// Holding returns the register that has the circuit's n-th qubit or bit.
func (rs Registers) Holding(n int) *Register {
	return &rs[sort.Search(len(rs)-1, func(i int) bool { return rs[i+1].First > n })]
}

// Whole returns the register that is exactly these bits, in order, or nil.
func (rs Registers) Whole(bits []ir.Bit) *Register {
	if len(bits) == 0 {
		return nil
	}
	r := rs.Holding(int(bits[0]))
	if r.Size != len(bits) {
		return nil
	}
	for i, bit := range bits {
		if int(bit) != r.First+i {
			return nil
		}
	}
	return r
}

func (rs Registers) appendElement(dst []byte, n int) []byte {
	r := rs.Holding(n)
	dst = append(dst, r.Name...)
	if r.Scalar {
		return dst
	}
	return append(strconv.AppendInt(append(dst, '['), int64(n-r.First), 10), ']')
}

// UnsetBits lists the bits that control flow or an assignment touches before a measurement has
// surely written them. The circuit means them to start at 0, which not every format promises.
func UnsetBits(c *ir.Circuit) (unset []ir.Bit) {
	isSeen := make([]bool, c.NumBits())
	var search func(b *ir.Block)
	search = func(b *ir.Block) {
		for i := 0; i < b.Len() && len(isSeen) > 0; i++ {
			if b.Gate(i).IsUnitary() {
				continue
			}
			op := b.At(i)
			if op.Gate == ir.Box || op.Gate == ir.Verbatim {
				search(op.Flow.Blocks[0])
				continue
			}
			for _, bit := range op.Bits {
				if !isSeen[bit] && op.Gate != ir.Measure {
					unset = append(unset, bit)
				}
				isSeen[bit] = true
			}
		}
	}
	search(&c.Block)
	return unset
}
