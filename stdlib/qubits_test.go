package stdlib_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func checkRefused(t *testing.T, name, code string, build func(*ir.Block) error) {
	t.Helper()
	var b ir.Block
	if err := build(&b); codeOf(err) != code || b.Len() > 0 {
		t.Errorf("%s: got %v and %d gates, want %s and none", name, err, b.Len(), code)
	}
}

func TestOraclesRefuseBadArguments(t *testing.T) {
	band, q := stdlib.NewBand(2, 5), stdlib.Qubits{Data: span(0, 3), Flag: 3, Work: span(4, 1)}
	for name, row := range map[string]struct {
		band stdlib.Band
		q    stdlib.Qubits
		o    stdlib.Options
		code string
	}{
		"zero band":        {stdlib.Band{}, q, cheapest, "band-empty"},
		"empty":            {stdlib.NewBand(3, 3), q, cheapest, "band-empty"},
		"reversed":         {stdlib.NewBand(5, 2), q, cheapest, "band-reversed"},
		"negative":         {stdlib.NewBand(-1, 2), q, cheapest, "band-range"},
		"past the end":     {stdlib.NewBand(2, 9), q, cheapest, "band-range"},
		"no data":          {band, stdlib.Qubits{}, cheapest, "qubit-count"},
		"flag in data":     {band, stdlib.Qubits{Data: q.Data}, cheapest, "repeated-operand"},
		"work in data":     {band, stdlib.Qubits{Data: q.Data, Flag: 3, Work: span(2, 1)}, cheapest, "repeated-operand"},
		"work is the flag": {band, stdlib.Qubits{Data: q.Data, Flag: 4, Work: q.Work}, cheapest, "repeated-operand"},
		"negative flag":    {band, stdlib.Qubits{Data: q.Data, Flag: -1}, cheapest, "index-range"},
		"literal, 1 work":  {band, q, literal, "work-count"},
	} {
		checkRefused(t, "Oracle, "+name, row.code, func(b *ir.Block) error { return stdlib.Oracle(b, row.band, row.q, row.o) })
		checkRefused(t, "Detect, "+name, row.code, func(b *ir.Block) error { return stdlib.Detect(b, row.band, row.q, row.o) })
	}
	for _, bound := range []*big.Int{nil, big.NewInt(-1), big.NewInt(9)} {
		checkRefused(t, "AtLeast "+bound.String(), "bound-range", func(b *ir.Block) error { return stdlib.AtLeast(b, bound, q) })
	}
}

func TestBuildersRefuseBadData(t *testing.T) {
	for code, data := range map[string][]ir.Qubit{"qubit-count": nil, "repeated-operand": {0, 1, 0}, "index-range": {0, -2}} {
		checkRefused(t, "Transform", code, func(b *ir.Block) error { return stdlib.Transform(b, data) })
		checkRefused(t, "InverseTransform", code, func(b *ir.Block) error { return stdlib.InverseTransform(b, data) })
		checkRefused(t, "Prepare", code, func(b *ir.Block) error { return stdlib.Prepare(b, []float64{1, 2}, data) })
		checkRefused(t, "AtLeast", code, func(b *ir.Block) error {
			return stdlib.AtLeast(b, big.NewInt(1), stdlib.Qubits{Data: data, Flag: 9})
		})
	}
}

func TestPrepareRefusesBadSignals(t *testing.T) {
	for name, row := range map[string]struct {
		signal []float64
		code   string
	}{
		"empty":    {nil, "signal-empty"},
		"zero":     {[]float64{0, math.Copysign(0, -1)}, "signal-zero"},
		"NaN":      {[]float64{1, math.NaN()}, "signal-not-finite"},
		"infinite": {[]float64{math.Inf(-1), 1}, "signal-not-finite"},
		"too long": {[]float64{1, 2, 3, 4, 5}, "signal-length"},
	} {
		checkRefused(t, name, row.code, func(b *ir.Block) error { return stdlib.Prepare(b, row.signal, span(0, 2)) })
	}
}
