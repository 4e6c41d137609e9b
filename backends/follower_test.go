package backends

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

func TestStepsAreCheckedInOrderUpToTheFirstFailure(t *testing.T) {
	long := &ir.Block{}
	for range mostWaiting / 3 {
		long.Add(ir.X, 0)
	}
	for _, beside := range []bool{false, true} {
		for failing := range 8 {
			var seen, want []string
			wrong := errors.New("wrong")
			f := newFollower(func(step witness.Step) error {
				if seen = append(seen, step.Pass); step.Pass == strconv.Itoa(failing) {
					return wrong
				}
				return nil
			}, beside)
			for i := range 8 {
				if i <= failing {
					want = append(want, strconv.Itoa(i))
				}
				_ = f.follow(witness.Step{Pass: strconv.Itoa(i), Body: long})
			}
			if err := f.stop(); !errors.Is(err, wrong) || !slices.Equal(seen, want) {
				t.Errorf("with step %d wrong, checked %v and got %v", failing, seen, err)
			}
		}
	}
}

func TestAPanicInTheCheckerFailsTheCheck(t *testing.T) {
	f := newFollower(func(witness.Step) error { panic("out of range") }, true)
	_ = f.follow(witness.Step{})
	if err := f.stop(); err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("got %v", err)
	}
}
