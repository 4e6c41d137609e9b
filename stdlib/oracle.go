package stdlib

import (
	"math/big"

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
	end := powerOfTwo(len(q.Data))
	if bound == nil || bound.Sign() < 0 || bound.Cmp(end) > 0 {
		return refuse("bound-range", "the bound must be 0 to %v, got %v", end, bound)
	}
	interval.Flip(b, bound, end, q.Data, q.Flag, q.Work)
	return nil
}

// Oracle appends the band oracle, which flips the flag where the data is in
// the band and changes nothing else.
func Oracle(b *ir.Block, band Band, q Qubits, o Options) error {
	if err := checkOracle(band, q, o); err != nil {
		return err
	}
	oracle(b, band, q, o)
	return nil
}

// Detect appends [Transform] and then [Oracle]: the paper's Algorithm 1 without
// its estimate. The flag stays coherent, and the data stays in the sequency basis.
func Detect(b *ir.Block, band Band, q Qubits, o Options) error {
	if err := checkOracle(band, q, o); err != nil {
		return err
	}
	transform(b, q.Data)
	oracle(b, band, q, o)
	return nil
}

// WorkQubits returns how many work qubits [Oracle] and [Detect] use for the
// band on so many data qubits, when given maxWork of them, or [AnyWork].
func WorkQubits(qubits int, band Band, maxWork int, o Options) (int, error) {
	if err := band.Check(qubits); err != nil {
		return 0, err
	}
	if err := o.checkWork(maxWork); err != nil {
		return 0, err
	}
	if !o.Literal {
		return interval.Work(band.From, band.To, qubits, maxWork), nil
	}
	lower := interval.Work(band.From, powerOfTwo(qubits), qubits, maxWork-literalResults)
	upper := interval.Work(new(big.Int), band.To, qubits, maxWork-literalResults)
	return literalResults + max(lower, upper), nil
}

func (o Options) checkWork(work int) error {
	if work < 0 {
		return refuse("work-count", "the number of work qubits must be 0 or more, got %d", work)
	}
	if o.Literal && work < literalResults {
		return refuse("work-count", "the paper's literal oracle needs %d work qubits for its comparisons, got %d", literalResults, work).
			WithHint("the default oracle works with any number")
	}
	return nil
}

func checkOracle(band Band, q Qubits, o Options) error {
	if err := q.check(); err != nil {
		return err
	}
	if err := band.Check(len(q.Data)); err != nil {
		return err
	}
	return o.checkWork(len(q.Work))
}

func oracle(b *ir.Block, band Band, q Qubits, o Options) {
	if !o.Literal {
		interval.Flip(b, band.From, band.To, q.Data, q.Flag, q.Work)
		return
	}
	atLeast, below, carries := q.Work[0], q.Work[1], q.Work[literalResults:]
	var lower, upper ir.Block // each is its own inverse
	interval.Flip(&lower, band.From, powerOfTwo(len(q.Data)), q.Data, atLeast, carries)
	interval.Flip(&upper, new(big.Int), band.To, q.Data, below, carries)
	b.AppendBlock(&lower)
	b.AppendBlock(&upper)
	b.Add(ir.CCX, atLeast, below, q.Flag)
	b.AppendBlock(&upper)
	b.AppendBlock(&lower)
}
