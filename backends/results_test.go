package backends_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

var threeBits = backends.Readout{Register: "c", Qubits: []ir.Qubit{5, 3, 1}}

func countsOf(text string, want backends.Readout) (map[int]int, error) {
	results, err := backends.ReadResults("r.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return results[0].Counts(want)
}

func TestEveryVendorsBitOrder(t *testing.T) {
	// Bit 0 alone once, and bits 0 and 1 three times.
	for _, text := range []string{
		`{"001": 1, "011": 3}`,
		`{"001": "1", "011": "3"}`,
		"\ufeffCounter({'011': 3, '001': 1})\r\n",
		`[{"counts": {"0x1": 1, "0x3": 3.0}}]`,
		`"{\"001\": 1, \"011\": 3}"`,
		`{"results": [{"data": {"c": {"samples": ["0x3", "0x1", "0x3", "0x3"], "num_bits": 3}}}]}`,
		`{"success": true, "results": [{"data": {"counts": {"0x1": 1, "0x3": 3}}, "header": {"creg_sizes": [["c", 3]], "memory_slots": 3}}]}`,
		// These tensors are as ibm-quantum-schemas packs them; the second is twirled.
		`{"schema_version": "v1.1", "data": [{"results": {"c": {"data": "ywY=", "shape": [4, 3], "dtype": "bool"}}}]}`,
		`{"schema_version": "v2.0", "data": [{"results": {"c": {"data": "eJzbywIAAYAAwg==", "shape": [2, 2, 3], "dtype": "bool"},
"measurement_flips.c": {"data": "eJzjAwAADwAP", "shape": [2, 1, 3], "dtype": "bool"}}}]}`,
		`{"measuredQubits": [5, 3, 1], "measurements": [[1, 0, 0], [1, 1, 0], ["1", "1", "0"], [1, 1, 0]]}`,
		`{"programResults": [{"executableResults": [{"measuredQubits": [1, 3, 5], "measurements": [[0, 0, 1], [0, 1, 1], [0, 1, 1], [0, 1, 1]]}]}]}`,
		`{"measuredQubits": [1, 3, 5], "measurementProbabilities": {"001": 0.25, "011": 0.75}, "taskMetadata": {"shots": 4}}`,
		`{"measuredQubits": [5, 3, 1], "measurementProbabilities": {"100": 0.25, "110": 0.75}, "taskMetadata": {"shots": 4}}`,
	} {
		if got, err := countsOf(text, threeBits); err != nil || !maps.Equal(got, map[int]int{1: 1, 3: 3}) {
			t.Errorf("%s gives %v, %v", text, got, err)
		}
	}
}

// encoded is a sampler's result as qiskit-ibm-runtime's encoder saved it. NumPy reads its array as the rows 2 7 and 2 3.
const encoded = `{"__type__": "PrimitiveResult", "__value__": {"pub_results": [{"__type__": "SamplerPubResult", "__value__": {"data":
{"__type__": "DataBin", "__value__": {"field_names": ["c"], "shape": [], "fields": {"c": {"__type__": "BitArray", "__value__": {"array":
{"__type__": "ndarray", "__value__": "eJyb7BfqGxDJyFDGUK2eklqcXKRupaBeU2qorqOgnpZfVFKUmBefX5SSChJ3S8wpTgWKF2ckFqQC+RpmOgpGmjoKtQpkAy4mdjBkBmEAxQMb6Q=="},
"num_bits": 10}}}}}}}]}}`

func TestEncodedArrayOfTwoBytesAShot(t *testing.T) {
	got, err := countsOf(encoded, backends.Readout{Register: "c", Qubits: make([]ir.Qubit, 10)})
	if err != nil || !maps.Equal(got, map[int]int{0x207: 4, 0x203: 2}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadResultsAreRefusedWithTheirPlace(t *testing.T) {
	for _, c := range [][2]string{
		{``, "not valid JSON"},
		{`{"001": 1, "011"`, "r.json:1:16"},
		{`{}`, "no counts"},
		{`[]`, "no result"},
		{`7`, "not an IBM or Braket result"},
		{"{\"001\": 1,\n\"011\": 0.5}", "r.json:2:8: error: 011: a count must be a whole number"},
		{`{"001": 1, "001": 2}`, `r.json:1:12: error: the key "001" is given twice`},
		{`[{"001": 1}, {"counts": {"001": 1}, "counts": {"011": 1}}]`, `r.json:1:37: error: the key "counts" is given twice`},
		{`{"001": -1}`, "whole number"},
		{`{"001": 1, "0x1": 1}`, "has a count already"},
		{`{"001": 1, "11": 1}`, "has 2 bits"},
		{`{"0 11": 1}`, "not an outcome"},
		{`{"programResults": ["programs/0/results.json"]}`, "in a file of their own"},
		{`{"schema_version": "v3.0", "data": []}`, "version of IBM's result"},
		{`{"schema_version": "v1.0", "data": [{"results": {"c": {"data": "ywY=", "shape": [9, 3], "dtype": "bool"}}}]}`, "not the shape of 2 bytes"},
		{`{"schema_version": "v1.0", "data": [{"results": {"c": {"data": "ywY=", "shape": [1, 2], "dtype": "u8"}}}]}`, "not a table of measured bits"},
		{`{"braketSchemaHeader": {}, "taskMetadata": {"failureReason": "offline"}}`, "the task failed: offline"},
		{`{"0x8": 1}`, "more bits"},
		{`{"success": false, "status": "ERROR", "results": []}`, "the run failed"},
		{`{"results": [{"data": {"meas": {"samples": ["0x1"]}}}]}`, "measures meas"},
		{`{"results": [{"data": {"c": {"samples": ["0x1"]}, "d": {}}}]}`, "c and d"},
		{`{"results": [{"data": {"evs": 0.5}}]}`, "no samples"},
		{`{"measuredQubits": [0, 1, 2], "measurements": [[1, 0, 0]]}`, "measures the qubits [0 1 2]"},
		{`{"measuredQubits": [5, 3, 1], "measurements": [[1, 0]]}`, "this shot has 2 bits"},
		{`{"measuredQubits": [5, 3, 1], "measurements": [[1, 0, [2]]]}`, "must be 0 or 1"},
		{`{"measuredQubits": [5, 3, 1], "measurementProbabilities": {"100": 0.5}, "taskMetadata": {"shots": 4}}`, "add up to 0.5"},
		{strings.Replace(encoded, "BfqG", "AAAA", 1), "damaged"},
		{strings.Replace(encoded, `"num_bits": 10`, `"num_bits": 3`, 1), "not an array of 3-bit shots"},
	} {
		if _, err := countsOf(c[0], threeBits); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s gives %v, want %q", c[0], err, c[1])
		}
	}
}
