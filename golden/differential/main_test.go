package main

import (
	"math"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func TestRandomProgramsAgreeWithTheReference(t *testing.T) {
	const rounds = 12
	all := destinations()
	tally := run(t.Context(), 0, uint64(rounds*4*len(all)), "")
	for _, failure := range tally.failures {
		t.Error(failure)
	}
	for _, name := range []string{"generic", "keep", "one-way ring", "grid", "quil", "ibm-heron"} {
		if counts := tally.agreed[name]; counts == nil || min(counts[0], counts[withInputs], counts[withFlow]) == 0 {
			t.Errorf("%s did not take every kind of program: %v", name, counts)
		}
	}
}

func TestAWrongOutputIsCaught(t *testing.T) {
	for seed := uint64(0); seed < uint64(24*len(destinations())); seed += uint64(len(destinations())) {
		trial := newTrial(seed)
		if err := trial.run(t.Context()); err != nil {
			t.Fatal(err)
		}
		// Whatever state a qubit ends in, a turn about one of two axes moves it, unless it is fully mixed.
		text := string(trial.output.Text)
		if trial.kind&withFlow == 0 && trial.judge([]byte(text+"ry(0.1) q[0];")) == nil && trial.judge([]byte(text+"rx(0.1) q[0];")) == nil {
			t.Errorf("seed %d: an added rotation was not seen", seed)
		}
		if trial.kind&withFlow == 0 && !strings.Contains(text, "measure") && trial.judge([]byte(text+"gphase(0.1);")) == nil {
			t.Errorf("seed %d: an added phase was not seen", seed)
		}
	}
}

func TestTheReferenceFollowsALoop(t *testing.T) {
	c, err := backends.Read("loop", []byte(`include "stdgates.inc"; qubit[2] q; bit[2] c;
		h q[0]; c[0] = measure q[0];
		while (c[0]) { x q[1]; reset q[0]; h q[0]; c[0] = measure q[0]; }
		c[1] = measure q[1];`), ir.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	end, err := ending(c, []complex128{1, 0, 0, 0}, allBits(c))
	if err != nil {
		t.Fatal(err)
	}
	// An odd number of turns has the probability 1/4 + 1/16 + ... = 1/3.
	want := mixture{0b00: {{complex(math.Sqrt(2.0/3), 0), 0, 0, 0}}, 0b10: {{0, 0, complex(math.Sqrt(1.0/3), 0), 0}}}
	if distance := gap(end, want); distance > 1e-12 {
		t.Errorf("the ending is %g from the series' sum", distance)
	}
}
