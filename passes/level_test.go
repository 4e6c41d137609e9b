package passes_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

var levels = []passes.Level{passes.O0, passes.O1, passes.O2, passes.O3}

func TestALevelWrittenAsANumberIsThatLevel(t *testing.T) {
	for n, want := range levels {
		if got, err := passes.LevelOf(n); got != want || err != nil || got.Number() != n || n > 0 && passes.Level(n) != want {
			t.Errorf("-O %d is level %d, numbered %d: %v", n, got, got.Number(), err)
		}
	}
	if unset := passes.Level(0); unset.Number() != 2 || !slices.Equal(unset.Passes(), passes.O2.Passes()) {
		t.Errorf("the zero value is -O %d, and runs %v", unset.Number(), unset.Passes())
	}
	_, err := passes.Run(t.Context(), &ir.Circuit{}, passes.Options{Level: 4})
	if d, ok := errors.AsType[*ir.Diagnostic](err); !ok || d.Code != "level" {
		t.Errorf("level 4 gives %v", err)
	}
}
