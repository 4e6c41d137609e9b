package verify_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// A z on qubit 0 passes all but the one h there, however far it goes in a long circuit.
func TestMovesAreJudgedOverAnyDistance(t *testing.T) {
	const length = 400
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		places := random.Perm(length)
		first, second, fence := min(places[0], places[1]), max(places[0], places[1]), places[2]
		c := circuittest.Parse(t, 2, "z 1").WithBody(&ir.Block{})
		for i := range length {
			switch i {
			case first, second:
				c.Add(ir.Z, 0)
			case fence:
				c.Add(ir.H, 0)
			default:
				c.Add(ir.CX, 0, 1)
			}
		}
		rest := slices.Delete(inOrder(length), second, second+1)
		for name, proof := range map[string]*witness.Proof{
			"moving back":    {Order: slices.Insert(slices.Clone(rest), first, int32(second))},
			"moving forward": {Order: slices.Insert(slices.Delete(inOrder(length), first, first+1), second, int32(first))},
			"cancelling":     {Order: slices.Delete(slices.Clone(rest), first, first+1), Cancelled: [][]int32{{int32(first), int32(second)}}},
		} {
			var next ir.Block
			for _, index := range proof.Order {
				next.Append(c.At(int(index)))
			}
			proof.Windows = []witness.Window{{Old: int32(next.Len()), New: int32(next.Len())}}
			if err := follow(c, &next, proof); (err != nil) != (first < fence && fence < second) {
				t.Errorf("%s between %d and %d, with h at %d: %v", name, first, second, fence, err)
			}
		}
	}
}
