package stdlib

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

// Options choose the form of the band oracle. The zero value asks for the fewest CX.
type Options struct {
	// Literal asks for the paper's own circuit: a comparator for each bound into
	// a work qubit of its own, a Toffoli onto the flag, and the comparators
	// undone. It needs at least those two work qubits.
	Literal bool
}

// literalResults is the number of work qubits that hold the paper's two comparisons.
const literalResults = 2

// AtLeast appends a comparator, which flips the flag where the data is at least
// bound and changes nothing else. On n qubits the bound may be 0 to 2^n.
func AtLeast(b *ir.Block, bound *big.Int, q Qubits) error {
	if err := q.check(); err != nil {
		return err
	}
	if err := checkBound(bound, len(q.Data)); err != nil {
		return err
	}
	q.place(b, interval.Interval{From: bound, To: powerOfTwo(len(q.Data)), Width: len(q.Data)}.Flip(len(q.Work)))
	return nil
}

// Oracle appends the band oracle, which flips the flag where the data is in
// the band and changes nothing else.
func Oracle(b *ir.Block, band Band, q Qubits, o Options) error {
	return o.appendTo(b, oracle, band, q)
}

// Detect appends a circuit equal to [Transform] and then [Oracle]: the paper's
// Algorithm 1 without its estimate. The flag stays coherent, and the data stays
// in the sequency basis. The default form saves CX by testing the band part of
// the way down the transform's ladder.
func Detect(b *ir.Block, band Band, q Qubits, o Options) error {
	return o.appendTo(b, detect, band, q)
}

// WorkQubits returns how many work qubits are worth giving to [Oracle] and
// [Detect] for the band on so many data qubits: at most maxWork, which may be
// [AnyWork]. With that many, both build what they would with maxWork.
func WorkQubits(qubits int, band Band, maxWork int, o Options) (int, error) {
	test, err := o.validate(qubits, band, maxWork)
	if err != nil {
		return 0, err
	}
	return max(oracle(test, maxWork, o).Work, detect(test, maxWork, o).Work), nil
}

// builder makes a circuit for a valid band.
type builder func(test interval.Interval, maxWork int, o Options) *interval.Circuit

func (o Options) appendTo(b *ir.Block, build builder, band Band, q Qubits) error {
	if err := q.check(); err != nil {
		return err
	}
	test, err := o.validate(len(q.Data), band, len(q.Work))
	if err != nil {
		return err
	}
	q.place(b, build(test, len(q.Work), o))
	return nil
}

func (o Options) validate(qubits int, band Band, work int) (interval.Interval, error) {
	if err := band.Check(qubits); err != nil {
		return interval.Interval{}, err
	}
	if work < 0 {
		return interval.Interval{}, refuse("work-count", "the number of work qubits must be 0 or more, got %d", work)
	}
	if o.Literal && work < literalResults {
		return interval.Interval{}, refuse("work-count", "the paper's literal oracle needs %d work qubits for its comparisons, got %d", literalResults, work).
			WithHint("the default oracle works with any number")
	}
	return interval.Interval{From: band.From, To: band.To, Width: qubits}, nil
}

func oracle(test interval.Interval, maxWork int, o Options) *interval.Circuit {
	if !o.Literal {
		return test.Flip(maxWork)
	}
	lower := interval.Interval{From: test.From, To: powerOfTwo(test.Width), Width: test.Width}.Flip(maxWork - literalResults)
	upper := interval.Interval{From: new(big.Int), To: test.To, Width: test.Width}.Flip(maxWork - literalResults)
	c := &interval.Circuit{Work: literalResults + max(lower.Work, upper.Work)}
	q := inOrder(test.Width, c.Work)
	atLeast := Qubits{Data: q.Data, Flag: q.Work[0], Work: q.Work[literalResults:]}
	below := Qubits{Data: q.Data, Flag: q.Work[1], Work: q.Work[literalResults:]}
	atLeast.place(&c.Block, lower)
	below.place(&c.Block, upper)
	c.Add(ir.CCX, atLeast.Flag, below.Flag, q.Flag)
	below.place(&c.Block, upper) // a comparator is its own inverse
	atLeast.place(&c.Block, lower)
	return c
}

func detect(test interval.Interval, maxWork int, o Options) *interval.Circuit {
	if o.Literal {
		flip := oracle(test, maxWork, o)
		c := &interval.Circuit{Work: flip.Work}
		transform(&c.Block, inOrder(test.Width, 0).Data)
		c.AppendBlock(&flip.Block)
		return c
	}
	// After the H gates the data holds the sequency's Gray code, highest bit first.
	flip := test.DecodeAndFlip(maxWork)
	c, q := &interval.Circuit{Work: flip.Work}, inOrder(test.Width, flip.Work)
	hadamards(&c.Block, q.Data)
	reversed := Qubits{Data: slices.Clone(q.Data), Flag: q.Flag, Work: q.Work}
	slices.Reverse(reversed.Data)
	reversed.place(&c.Block, flip)
	reverseOrder(&c.Block, q.Data)
	return c
}

func checkBound(bound *big.Int, qubits int) error {
	if end := powerOfTwo(qubits); bound == nil || bound.Sign() < 0 || bound.Cmp(end) > 0 {
		return refuse("bound-range", "the bound must be 0 to %v, got %v", end, bound)
	}
	return nil
}
