package dialect

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// FuncBeyond returns a function that a applies to its inputs and that is not among those allowed, or "".
func FuncBeyond(a ir.Angle, allowed ...ir.Func) ir.Func {
	for _, t := range a.Terms() {
		if t.Input == "" && !slices.Contains(allowed, t.Func) {
			return t.Func
		}
		for _, arg := range t.Args {
			if f := FuncBeyond(arg, allowed...); f != "" {
				return f
			}
		}
	}
	return ""
}
