package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// longestPiece is the most operations that a piecewise planner is shown at once.
const longestPiece = 1 << 17

// piecewise is [once] for a planner that looks only at neighbouring gates, and moves no qubit. It plans a long
// block piece by piece, which misses only what spans a cut. Planning and checking then take a piece's memory.
func piecewise(plan func(*run, *editPlan) error) func(*run) error {
	return func(r *run) error {
		_, err := r.editBy(editor{planner: func(p *editPlan) error { return plan(r, p) }, piece: longestPiece})
		return err
	}
}

// inPieces is [editor.block] for a long block that holds no others.
func (e *editor) inPieces(b *ir.Block, s scope) (*ir.Block, *witness.Proof, error) {
	out := &output{editor: e, body: &ir.Block{Phase: b.Phase}, proof: &witness.Proof{}}
	var piece ir.Block
	written, reserved := 0, 0
	catchUp := func(to int) {
		out.offset = 0
		out.body.Grow(to - written)
		out.copyKept(b, written, to)
	}
	for from := 0; from < b.Len(); from += e.piece {
		to := min(from+e.piece, b.Len())
		piece.Clear()
		piece.AppendRange(b, from, to)
		out.editPlan = newEditPlan(&piece, s)
		if err := e.planner(out.editPlan); err != nil {
			return nil, nil, err
		}
		if out.changes() {
			catchUp(from)
			out.offset, written = int32(from), to
			if err := out.build(); err != nil {
				return nil, nil, err
			}
			if out.body.Len() > reserved {
				reserved = out.reserve(to, b.Len())
			}
		}
		out.release()
	}
	if written == 0 {
		return b, nil, nil
	}
	catchUp(b.Len())
	return out.body, out.proof, nil
}

// reserve makes room for the rest of a block to go as its start has, and returns the operations that the body will take.
func (o *output) reserve(done, total int) int {
	const margin = 1.03
	more := func(soFar int) int { return int(margin * float64(soFar) * float64(total-done) / float64(done)) }
	o.body.Grow(more(o.body.Len()))
	o.proof.Order = slices.Grow(o.proof.Order, total-done)
	o.proof.Windows = slices.Grow(o.proof.Windows, more(len(o.proof.Windows)))
	return o.body.Len() + more(o.body.Len())
}
