package qasm_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

const (
	withRelay = declared + "int switch_dummy; int switch_dummy_0; c = measure q;\n"
	cases     = " { case 0 { x q[0]; } case 9, 15 { c[0] = measure q[1]; } default { y q[0]; } } "
)

func TestQiskitsSwitchTestsTheBitsThemselves(t *testing.T) {
	for _, around := range []string{"@", "if (c[1]) { @ } @", "while (c[2]) { @ }", "for int i in [0:1] { @ }", "switch (c) { case 1 { @ } }"} {
		for _, value := range []string{"c", "c[3]", "9"} {
			relayed := withRelay + strings.ReplaceAll(around, "@", "switch_dummy_0 = "+value+"; switch (switch_dummy_0)"+cases)
			direct := withRelay + strings.ReplaceAll(around, "@", "switch (int("+value+"))"+cases)
			got, want := mustRead(t, relayed, ir.ReadOptions{}), mustRead(t, direct, ir.ReadOptions{})
			if got.String() != want.String() || len(got.BitRegisters) != 1 || !sameConditions(got, want) {
				t.Errorf("%s\n got %s\nwant %s", relayed, got, want)
			}
		}
	}
}

func sameConditions(a, b *ir.Circuit) bool {
	var conds [2][]*ir.Cond
	for i, c := range []*ir.Circuit{a, b} {
		for op := range c.Walk() {
			if op.Flow != nil {
				conds[i] = append(conds[i], op.Flow.Conds...)
			}
		}
	}
	return reflect.DeepEqual(conds[0], conds[1])
}

func TestOtherUsesOfQiskitsVariableAreRefused(t *testing.T) {
	const test = "switch (switch_dummy)" + cases
	for _, text := range []string{
		test,
		"switch_dummy = c; c[0] = measure q[0];" + test,
		"switch_dummy = c;" + test + test,
		"switch_dummy_0 = c;" + test,
		"if (c[0]) switch_dummy = 1;" + test,
		"{ bit b = measure q[0]; switch_dummy = b; }" + test,
		"{ bit b = measure q[0]; switch_dummy = b; b = 0;" + test + "}",
		"switch_dummy = measure q;" + test,
		"switch_dummy = c; while (switch_dummy == 1) c = measure q;",
		"switch_dummy = 1; x q[switch_dummy];",
		"switch_dummy += 1;",
	} {
		readError(t, withRelay+text, ir.ReadOptions{}, "give it another name")
		if err := qasm.Check("t.qasm", []byte(withRelay+text), ir.ReadOptions{}).Err(); err != nil {
			t.Errorf("%s: the check says %v", text, err)
		}
		mustRead(t, strings.ReplaceAll(withRelay+text, "switch_dummy", "k"), ir.ReadOptions{})
	}
}
