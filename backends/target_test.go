package backends_test

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
)

func got[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// wantRefusal insists on a diagnostic, which is status 2, whose one-line form matches a pattern.
func wantRefusal(t *testing.T, err error, pattern string) {
	t.Helper()
	if _, ok := errors.AsType[*ir.Diagnostic](err); !ok || errors.Is(err, backends.ErrCheckFailed) || !regexp.MustCompile(pattern).MatchString(err.Error()) {
		t.Errorf("got %v, want a diagnostic that matches %s", err, pattern)
	}
}

func deviceFile(t *testing.T, name string) []byte {
	return got(os.ReadFile(filepath.Join(shareddata.Dir(t), "devices", name+".json")))(t)
}

func TestBuiltInTargetsMatchTheDeviceFiles(t *testing.T) {
	for name, file := range map[string]string{
		"ibm-eagle": "ibm_sherbrooke_conf", "ibm-heron": "ibm_kingston_conf", "ibm-nighthawk": "ibm_miami_conf", "ionq-forte": "braket_ionq_forte",
		"iqm-garnet": "braket_iqm_garnet", "iqm-emerald": "braket_iqm_emerald", "rigetti-cepheus": "braket_rigetti_cepheus",
	} {
		// Without its fidelities, a file keeps its dead parts as a built-in target does.
		data := regexp.MustCompile(`"fidelity":\s*0\.5\b`).ReplaceAllString(string(deviceFile(t, file)), `"fidelity": null`)
		want, have := deviceOf(t, got(backends.ReadTarget(file, []byte(data)))(t)), deviceOf(t, got(backends.TargetNamed(name))(t))
		if have.Qubits != want.Qubits || have.Coupled != want.Coupled || !slices.Equal(have.Unusable, want.Unusable) || !slices.Equal(have.Links, want.Links) {
			t.Errorf("%s has %d qubits less %v and the links\n%v\nwant %d less %v and\n%v", name, have.Qubits, have.Unusable, have.Links, want.Qubits, want.Unusable, want.Links)
		}
		if !slices.Equal(slices.Sorted(slices.Values(have.Gates)), slices.Sorted(slices.Values(want.Gates))) {
			t.Errorf("%s has the gates %v, want %v", name, have.Gates, want.Gates)
		}
	}
}

func TestRealCalibrationsRetireDeadParts(t *testing.T) {
	kingston := got(backends.ReadTarget("conf", deviceFile(t, "ibm_kingston_conf")))(t)
	d := deviceOf(t, got(kingston.WithCalibration("props", deviceFile(t, "ibm_kingston_props")))(t))
	if want := []ir.Qubit{96, 112, 113, 131, 146}; !slices.Equal(d.Unusable, want) || slices.Contains(d.Links, ir.Link{From: 120, To: 121}) {
		t.Errorf("the dead qubits are %v, want %v, and no link from 120 to 121", d.Unusable, want)
	}
	_, err := kingston.WithCalibration("props", deviceFile(t, "ibm_miami_props"))
	wantRefusal(t, err, `^props:1:\d+: .*for ibm_miami, and the target is ibm_kingston`)
	_, err = got(backends.TargetNamed("ibm-heron"))(t).WithCalibration("props", deviceFile(t, "ibm_miami_props"))
	wantRefusal(t, err, `120 qubits, and ibm-heron has 156`)

	d = deviceOf(t, got(backends.ReadTarget("cepheus", deviceFile(t, "braket_rigetti_cepheus")))(t))
	if want := []ir.Qubit{8, 37, 41, 45, 69}; !slices.Equal(d.Unusable, want) || slices.ContainsFunc(d.Calibration.Link, func(q ir.Quality) bool { return q.Error >= 0.5 }) {
		t.Errorf("the dead qubits are %v, want %v, and no link of fidelity 0.5", d.Unusable, want)
	}
}

const (
	smallConfiguration = `{"backend_name": "fake_small", "n_qubits": 4, "dt": 4,
"basis_gates": ["cz", "id", "rz", "sx", "x"], "supported_instructions": ["measure", "delay"],
"coupling_map": [[0, 1], [1, 0], [1, 2], [2, 1], [2, 3], [3, 2]]}`
	smallProperties = `{"backend_name": "ibm_small", "qubits": [[], [], [{"name": "readout_error", "value": 0.1}, {"name": "readout_length", "value": 2, "unit": "us"}], []],
"gates": [{"gate": "cz", "qubits": [0, 1], "parameters": [{"name": "gate_error", "value": 1}]},
{"gate": "cz", "qubits": [1, 0], "parameters": [{"name": "operational", "value": 0}]},
{"gate": "cz", "qubits": [1, 2], "parameters": [{"name": "gate_error", "value": 0.2}, {"name": "gate_length", "value": 100, "unit": "ns"}]},
{"gate": "sx", "qubits": [3], "parameters": [{"name": "gate_error", "value": 1}]},
{"gate": "x", "qubits": [1], "parameters": [{"name": "gate_error", "value": 0.01}, {"name": "gate_length", "value": 30, "unit": "ns"}]}]}`
	smallCapabilities = `{"braketSchemaHeader": {"name": "braket.device_schema.iqm.iqm_device_capabilities"}, "service": {"shotsRange": [1, 50]},
"action": {"braket.ir.openqasm.program": {"supportedOperations": ["h", "cnot"], "supportedPragmas": ["verbatim"]}},
"paradigm": {"qubitCount": 4, "nativeGateSet": ["CZ", "prx", "measure_ff"],
"connectivity": {"fullyConnected": false, "connectivityGraph": {"1": ["2"], "3": ["2", "5"], "4": []}}},
"standardized": {"twoQubitProperties": {"2-3": {}, "5-3": {"twoQubitGateFidelity": [{"gateName": "CZ", "fidelity": 0.5}]},
"1-2": {"twoQubitGateFidelity": [{"gateName": "CZ", "fidelity": 0.75}, {"gateName": "Two_Qubit_Clifford", "fidelity": 0.25}]}}}}`
)

func TestEstimateMultipliesErrorsAndFollowsTheLongestPath(t *testing.T) {
	target := got(got(backends.ReadTarget("conf", []byte(smallConfiguration)))(t).WithCalibration("props", []byte(smallProperties)))(t)
	if d := deviceOf(t, target); !slices.Equal(d.Unusable, []ir.Qubit{3}) || !slices.Equal(d.Links, []ir.Link{{From: 1, To: 2}, {From: 2, To: 1}}) {
		t.Fatalf("the device lacks %v and has the links %v", d.Unusable, d.Links)
	}
	out := got(compileText(t, qasmStart+"bit[1] c; x $1; barrier $1; rz(0.5) $1; barrier $1; cz $1, $2; delay[5dt] $2; c[0] = measure $2;", backends.Options{Device: target}))(t)
	if e := out.Report.Estimate; math.Abs(e.Success-0.99*0.8*0.9) > 1e-12 || math.Abs(e.Seconds-2150e-9) > 1e-15 {
		t.Errorf("got %+v", e)
	}
}

func TestAFigureWithNoValueIsNotPerfect(t *testing.T) {
	properties := strings.Replace(smallProperties, `[[], [],`, `[[{"name": "readout_error", "value": null}], [],`, 1)
	target := got(got(backends.ReadTarget("conf", []byte(smallConfiguration)))(t).WithCalibration("props", []byte(properties)))(t)
	if readout := deviceOf(t, target).Calibration.Readout[0].Error; readout != 0.1 {
		t.Errorf("the error is %v, want the worst measured one", readout)
	}
}

func TestCapabilitiesReadHoweverTheyAreWrapped(t *testing.T) {
	quoted := string(got(json.Marshal(smallCapabilities))(t))
	wide := "\xff\xfe" + strings.Join(strings.Split(smallCapabilities, ""), "\x00") + "\x00"
	for _, text := range []string{smallCapabilities, quoted, wide, `{"deviceArn": "arn:x/Small", "deviceCapabilities": ` + quoted + "}"} {
		d := deviceOf(t, got(backends.ReadTarget("file", []byte(text)))(t))
		if !slices.Equal(d.Links, []ir.Link{{From: 1, To: 2}, {From: 2, To: 3}}) || !slices.Equal(d.Unusable, []ir.Qubit{0, 4}) || d.Calibration.Link[0].Error != 0.25 {
			t.Errorf("got %+v, %+v", d, d.Calibration)
		}
	}
}

func TestDamagedFilesAreRefusedWithPlaceAndCause(t *testing.T) {
	for _, c := range []struct{ file, old, replacement, want string }{
		{smallConfiguration, `[3, 2]]}`, `[3,`, `:3:\d+: .*not valid JSON`},
		{smallConfiguration, `[2, 3]`, `[2, 9]`, `:3:50: .*\[2 9\] is not a pair of the device's 4`},
		{smallConfiguration, `[2, 3]`, `[2, null]`, `:3:54: .*coupling_map cannot hold this null`},
		{smallCapabilities, `[1, 50]`, `[null, 50]`, `shotsRange cannot hold this null`},
		{smallConfiguration, `[2, 3]`, `[2]`, `:3:50: .*not a pair`},
		{smallConfiguration, `"n_qubits": 4`, `"n_qubits": "4"`, `:1:\d+: .*n_qubits cannot hold this string`},
		{smallConfiguration, `"n_qubits": 4`, `"n_qubits": 4000000000`, `:1:44: .*1 to 100000 qubits`},
		{smallConfiguration, `"basis_gates"`, `"other"`, `has no basis_gates`},
		{smallConfiguration, `"basis_gates"`, `"basis_gates": ["id", "u1", "u2", "u3", "cx"], "other"`, `retired device has u1, u2 and u3`},
		{smallConfiguration, `"coupling_map"`, `"other"`, `lists no links`},
		{smallCapabilities, `"5"]`, `"five"]`, `:4:\d+: .*"five" are not the labels`},
		{smallCapabilities, `0.75`, `75`, `:6:8: .*fidelity of 75`},
		{smallCapabilities, `"qubitCount": 4`, `"qubitCount": 2`, `links 4 qubits, and qubitCount is 2`},
		{smallCapabilities, `"connectivity"`, `"other"`, `not a gate-based QPU`},
		{smallCapabilities, `["verbatim"]`, `[]`, `no verbatim box`},
		{smallCapabilities, `[1, 50]`, `[50]`, `not a range of shots`},
		{smallConfiguration, `"n_qubits": 4`, `"n_qubits": 4, "n_qubits": 5`, `:1:47: .*"n_qubits" is given twice`},
		{string(got(json.Marshal(smallCapabilities))(t)), `0.75`, `75`, `within its string.:6:8: .*fidelity of 75`},
		{smallProperties, "", "", `properties, not its configuration`},
		{`{"name": "left-pad"}`, "", "", `neither an IBM configuration nor a Braket`},
		{`[1, 2]`, "", "", `array is not the object`},
		{"", "", "", `not valid JSON`},
	} {
		_, err := backends.ReadTarget("file", []byte(strings.Replace(c.file, c.old, c.replacement, 1)))
		wantRefusal(t, err, "^file.*"+c.want)
	}
	target := got(backends.ReadTarget("conf", []byte(smallConfiguration)))(t)
	for _, c := range [][3]string{
		{"ibm_small", "ibm_other", `:1:18: .*for ibm_other`}, {"0.2", "-0.2", `:4:\d+: .*not between 0 and 1`},
		{`[3]`, `[null]`, `:5:\d+: .*qubits cannot hold this null`},
		{`[3]`, `[]`, `:5:1: .*cannot act on`}, {`"us"`, `"miles"`, "not a duration"}, {`"gates"`, `"other"`, "not an IBM properties file"},
		{`"gates": [`, `"gates": [{"gate": "ecr", "qubits": [0, 1]}], "other": [`, "none of these is a native two-qubit gate"},
	} {
		_, err := target.WithCalibration("props", []byte(strings.Replace(smallProperties, c[0], c[1], 1)))
		wantRefusal(t, err, "^props.*"+c[2])
	}
}

func FuzzReadTarget(f *testing.F) {
	for _, seed := range []string{smallConfiguration, smallProperties, smallCapabilities} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, errTarget := backends.ReadTarget("file", data)
		_, errCalibration := got(backends.ReadTarget("conf", []byte(smallConfiguration)))(t).WithCalibration("file", data)
		for _, err := range []error{errTarget, errCalibration} {
			if err != nil {
				wantRefusal(t, err, "^file")
			}
		}
	})
}

func TestConfigurationsAsIBMsClientReadsThem(t *testing.T) {
	// Without supported_instructions a device has reset, and each link here has only one of the two-qubit gates.
	const mixed = `{"backend_name": "mixed", "n_qubits": 4, "basis_gates": ["cx", "ecr", "rz", "sx", "x"], "coupling_map": [[0, 1], [1, 2], [2, 3]],
"gates": [{"name": "cx", "coupling_map": [[0, 1]]}, {"name": "ecr", "coupling_map": [[1, 2], [2, 3]]}]}`
	target := got(backends.ReadTarget("conf", []byte(mixed)))(t)
	if d := deviceOf(t, target); !slices.Equal(d.Links, []ir.Link{{From: 1, To: 2}, {From: 2, To: 3}}) || slices.Contains(d.Gates, ir.CX) {
		t.Errorf("got the gates %v on %v, want ecr on its two links", d.Gates, d.Links)
	}
	got(compileText(t, qasmStart+"qubit[2] q; cx q[0], q[1]; reset q;", backends.Options{Device: target}))(t)
}

func deviceOf(t *testing.T, target *backends.Target) ir.Device {
	t.Helper()
	return got(backends.DeviceOf(backends.Options{Device: target}))(t)
}
