package passes_test

import (
	"errors"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/sim/verify"
)

// compile runs the passes under the checker, and holds the result against the device.
func compile(t *testing.T, c *ir.Circuit, o passes.Options) *ir.Circuit {
	t.Helper()
	chain := verify.Start(c, verify.Options{Tolerance: max(o.Tolerance, passes.DefaultTolerance), DropsBarriers: o.Device.NoBarriers})
	o.Observe = chain.Follow
	out, err := passes.Run(t.Context(), c, o)
	if err == nil {
		err = errors.Join(chain.Finish(out), o.Device.Check(out).Err())
	}
	if err != nil {
		t.Fatalf("%v\nsource: %v", err, &c.Block)
	}
	return out
}

// exactly compiles under the checker, and holds the result against the reference simulator too.
func exactly(t *testing.T, c *ir.Circuit, o passes.Options) *ir.Circuit {
	t.Helper()
	out := compile(t, c, o)
	if d := circuittest.Distance(t, c, out, false); d > max(o.Tolerance, passes.DefaultTolerance) {
		t.Fatalf("%v is %g from the source %v", &out.Block, d, &c.Block)
	}
	return out
}

// uses reports whether a pass has a part in the output.
func uses(t *testing.T, pass string, c *ir.Circuit, o passes.Options) (used bool) {
	t.Helper()
	o.Observe = func(step witness.Step) error {
		used = used || step.Pass == pass
		return nil
	}
	if _, err := passes.Run(t.Context(), c, o); err != nil {
		t.Fatal(err)
	}
	return used
}

// mustCatch changes each gate that a pass leaves, and fails unless the checker objects to that step.
func mustCatch(t *testing.T, pass string, c *ir.Circuit, damage func(ir.Op) ir.Op) {
	t.Helper()
	chain, last := verify.Start(c, verify.Options{Tolerance: passes.DefaultTolerance}), ""
	_, err := passes.Run(t.Context(), c, passes.Options{Device: generic, Observe: func(step witness.Step) error {
		if last = step.Pass; last == pass {
			step.Body = step.Body.Map(damage)
		}
		return chain.Follow(step)
	}})
	if err == nil || last != pass {
		t.Errorf("the check ended after %s with the error %v", last, err)
	}
}

// offBy returns damage that adds to the angle of each ry.
func offBy(offset float64) func(ir.Op) ir.Op {
	return func(op ir.Op) ir.Op {
		if op.Gate == ir.RY {
			op.Params = []ir.Angle{op.Params[0].Add(ir.Number(offset))}
		}
		return op
	}
}
