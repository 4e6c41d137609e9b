package draw

import (
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
)

func builtIn(name string) ir.Device { return must(backends.DeviceOf(backends.Options{Target: name})) }

func deviceOf(target *backends.Target) ir.Device {
	return must(backends.DeviceOf(backends.Options{Device: target}))
}

func coupled(links string) ir.Device {
	return must(backends.DeviceOf(backends.Options{Coupling: links}))
}

func onDevice(t *testing.T, qubits int, text string) *ir.Circuit {
	c := circuittest.Parse(t, qubits, text)
	c.QubitRegisters, c.PhysicalQubits = nil, qubits
	return c
}

func TestBuiltInLatticesLieAsIBMDrawsThem(t *testing.T) {
	for target, device := range map[string]string{"ibm-heron": "kingston", "ibm-eagle": "sherbrooke", "ibm-nighthawk": "miami"} {
		file := must(backends.ReadTarget(device, must(os.ReadFile(shareddata.Files(t, "devices/ibm_"+device+"_conf.json")[0]))))
		if want := givenSites(deviceOf(file)); want == nil || !maps.Equal(sitesOf(builtIn(target), nil), want) {
			t.Errorf("%s does not have the coordinates of ibm_%s", target, device)
		}
	}
}

func TestEveryBuiltInLatticeLiesOnAGrid(t *testing.T) {
	for _, target := range backends.Targets() {
		if d := builtIn(target.Name); d.Coupled && len(sitesOf(d, nil)) != d.Qubits-len(d.Unusable) {
			t.Errorf("%s has qubits with no site", target.Name)
		}
	}
}

func TestWhereQubitsAreDrawn(t *testing.T) {
	file := func(coordinates string) ir.Device {
		return deviceOf(must(backends.ReadTarget("", []byte(`{"backend_name": "b", "n_qubits": 3, "basis_gates": ["rz", "sx", "cx"],
			"coupling_map": [[0, 1], [1, 2]], "coords": `+coordinates+`}`))))
	}
	const row = "0---1---2\n"
	for _, test := range []struct {
		device ir.Device
		want   string
	}{
		{file("[[5, 1], [5, 900], [4, 900]]"), "    0\n    |\n2---1\n"},
		{file("[[1, 1], [1, 1], [1, 2]]"), row},
		{file(`"none"`), row},
		{file("[[0, 0], [1, 1], [2, 0]]"), "Idle links: $0-$1, $1-$2\n"},
		{coupled("ring:3"), "Idle links: $0-$1, $0-$2, $1-$2\n"},
		// The whole grid shows where the two pieces go.
		{coupled("0-2,1-3"), "0   1\n|   |\n2   3\n"},
	} {
		p := Placement{Device: test.device, Family: []ir.Device{coupled("grid:2x2")}, Circuit: &ir.Circuit{}}
		if got := string(must(Lattice(p, Options{ASCII: true}))); !strings.Contains(got, "\n\n"+test.want) {
			t.Errorf("got\n%swant\n%s", got, test.want)
		}
	}
}

func TestACircuitThatIsNotOnTheDeviceIsRefused(t *testing.T) {
	for text, want := range map[string]string{"cx 0 2": "no link", "ccx 0 1 2": "no link", "x 3": "no working qubit $3", "x 5": "no working qubit $5"} {
		p := Placement{Device: coupled("0-1,1-2,2-4"), Circuit: onDevice(t, 6, text)}
		if _, err := Lattice(p, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestAHugeDeviceIsCutToThePartInUse(t *testing.T) {
	p := Placement{Device: coupled("grid:70x70"), Circuit: onDevice(t, 4900, "cx 141 142")}
	if got := string(must(Lattice(p, Options{ASCII: true}))); !strings.Contains(got, "\n\n*141===*142\n\n") || !strings.Contains(got, "too large") {
		t.Errorf("got\n%s", got)
	}
	p.Circuit = onDevice(t, 4900, "x 0; x 4899")
	if _, err := Lattice(p, Options{}); err == nil {
		t.Error("a lattice of 4,900 sites was drawn")
	}
}
