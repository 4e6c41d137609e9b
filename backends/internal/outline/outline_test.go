package outline

import (
	"slices"
	"strings"
	"testing"
)

func TestStatementsKnowWhatHoldsThem(t *testing.T) {
	const text = `x $0; // y; {
@note ; {
#pragma a; b
if (c[0]) if (d) { x q[{0, 1}]; /* } */ } else z $1;
for int i in {1, 2} { rz(2**.5) $0; } include "a;b";`
	want := []string{
		": x $0", ": pragma pragma a; b\n", ": if ( c [ 0 ] )", "if: if ( d )", "if if: x q [ { 0 , 1 } ]", ": else", "else: z $1",
		": for int i in { 1 , 2 }", "for: rz ( 2 ** .5 ) $0", `: include "a;b"`,
	}
	var got []string
	for s := range Statements(text) {
		line := strings.Join(s.Within, " ") + ":"
		for _, token := range s.Tokens {
			line += " " + token.Text
		}
		got = append(got, line)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
