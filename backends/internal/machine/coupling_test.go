package machine

import (
	"fmt"
	"testing"
)

func TestCouplings(t *testing.T) {
	for text, want := range map[string]string{
		"line:1":        "{1 [] []}",
		"line:3":        "{3 [] [{0 1} {1 0} {1 2} {2 1}]}",
		"ring:2":        "{2 [] [{0 1} {1 0}]}",
		"ring:3":        "{3 [] [{0 1} {0 2} {1 0} {1 2} {2 0} {2 1}]}",
		"grid:2x2":      "{4 [] [{0 1} {0 2} {1 0} {1 3} {2 0} {2 3} {3 1} {3 2}]}",
		"1-2, 4>2, 2-1": "{5 [0 3] [{1 2} {2 1} {4 2}]}",
	} {
		if l, err := ParseCoupling(text); err != nil || fmt.Sprint(l) != want {
			t.Errorf("%s: got %v, %v, want %s", text, l, err, want)
		}
	}
}
