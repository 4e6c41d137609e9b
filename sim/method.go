package sim

import (
	"errors"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/program"
)

const (
	// How far in all a circuit's gates may be from Clifford ones, beyond rounding,
	// and be taken for them. No practical number of shots shows the larger.
	exactSlack, sampledSlack = 4e-13, 1e-9
	// widestTableauFirst is the width, 32 MiB of tableau, above which a list of
	// amplitudes is tried first: a tableau grows with the square of the width.
	widestTableauFirst = 1 << 13
)

// byBestMethod runs a circuit by the method that suits it and, if it is Clifford
// and that is too large, by the other. Where both are, the tableau's error stands.
func byBestMethod(c *ir.Circuit, slack float64, run func(*program.Program) error) error {
	clifford := program.CompileClifford(c, slack)
	if clifford == nil || clifford.Width() > widestTableauFirst {
		if err := run(program.Compile(c, true)); clifford == nil || !isTooLarge(err) {
			return err
		}
		return run(clifford)
	}
	err := run(clifford)
	if !isTooLarge(err) {
		return err
	}
	if second := run(program.Compile(c, true)); !isTooLarge(second) {
		return second
	}
	return err
}

func isTooLarge(err error) bool {
	d, isDiagnostic := errors.AsType[*ir.Diagnostic](err)
	return isDiagnostic && d.Code == program.CodeTooLarge
}
