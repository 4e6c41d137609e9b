package band

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

func TestPlanWarnsOfCircuitsTooDeep(t *testing.T) {
	p := &Plan{Method: estimate.Likelihood}
	for steps, success := range []float64{0.9, 0.5, 0.3, 0.1} {
		p.Circuits = append(p.Circuits, PlannedCircuit{File: fmt.Sprint(steps), Run: estimate.Run{Circuit: estimate.Circuit{Steps: steps}, Success: success}})
	}
	if w := p.depthWarnings(); len(w) != 1 || !strings.HasPrefix(w[0].Message, "3 is too deep") || !strings.HasPrefix(w[0].Hint, "--max-steps 2 ") {
		t.Errorf("got %v", w)
	}
}

func TestBraketResultOfAnotherCircuitIsRefused(t *testing.T) {
	o := Options{Compile: backends.Options{Target: "braket"}, Estimate: estimate.Options{Method: estimate.Likelihood, Epsilon: 0.1}}
	p, _, err := NewPlan(t.Context(), stateOf(t, withEnergy(0)), between(2, 5), o)
	if err != nil {
		t.Fatal(err)
	}
	var tasks []any
	for _, c := range p.Circuits {
		tasks = append(tasks, map[string]any{
			"measuredQubits": c.Qubits, "measurementProbabilities": map[string]int{"0": 1}, "taskMetadata": map[string]int{"shots": c.Shots},
			"additionalMetadata": map[string]any{"action": map[string]string{"source": string(c.Text)}},
		})
	}
	text, _ := json.Marshal(tasks)
	results, err := backends.ReadResults("results.json", text)
	if err != nil {
		t.Fatal(err)
	}
	if r, _, err := p.Conclude(results, Leeway{}); err != nil || r.Value != 0 {
		t.Errorf("in order: %+v, %v", r, err)
	}
	results[0], results[1] = results[1], results[0]
	if _, _, err := p.Conclude(results, Leeway{}); err == nil || !strings.Contains(err.Error(), "the result of 1.qasm, in the place of 0.qasm") {
		t.Errorf("out of order: %v", err)
	}
}
