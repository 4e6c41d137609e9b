package golden

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func readCircuit(t *testing.T, path string) *ir.Circuit {
	t.Helper()
	return must(backends.Read(path, must(os.ReadFile(path))(t), ir.ReadOptions{}))(t)
}

func TestBenchmarkCorpusIsVerifiedInEveryFormat(t *testing.T) {
	for _, path := range shareddata.Files(t, "corpus/bench/*.qasm") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			source := readCircuit(t, path)
			for _, o := range backendTable {
				t.Run(string(o.Format), func(t *testing.T) { compile(t, source, o) })
			}
		})
	}
}

func TestDetectorTakesAFractionOfQiskitsGates(t *testing.T) {
	const share = 0.30
	// The CX of the paper's circuit under Qiskit 2.6.3, with its IntegerComparator, at level 2.
	for _, row := range []struct {
		qubits   int
		from, to int64
		qiskit   float64
	}{
		{3, 2, 5, 82},
		{8, 37, 201, 327},
		{10, 101, 613, 425},
		{16, 12345, 54321, 719},
		{32, 123456789, 3987654321, 1503},
	} {
		detector := must(stdlib.DetectCircuit(row.qubits, stdlib.NewBand(row.from, row.to), stdlib.AnyWork, stdlib.Options{}))(t)
		source := must(backends.Read("detector", must(backends.Write(t.Context(), detector, backends.QASM3))(t), ir.ReadOptions{}))(t)
		costs := compile(t, source, backends.Options{Basis: []string{"rz", "sx", "x", "cx"}}).Circuit.Costs()
		t.Logf("%d qubits: %d CX, %.3f of Qiskit's", row.qubits, costs.TwoQubitGates, float64(costs.TwoQubitGates)/row.qiskit)
		if float64(costs.TwoQubitGates) > share*row.qiskit || costs.WideGates > 0 {
			t.Errorf("%d qubits take %v, over %v of %v", row.qubits, costs.Operations, share, row.qiskit)
		}
	}
}
