package classical

import (
	"errors"
	"math/big"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// bound replaces run-time bit i in v by bit i of state.
func bound(v Value, state int) *big.Int {
	var word logic.Word
	for _, b := range v.AsWord() {
		word = append(word, logic.Const(b.Cond().Holds(func(bit ir.Bit) bool { return state>>bit&1 == 1 })))
	}
	return word.Known()
}

// An operator must give the same whether its operand is fixed, measured or unknown.
func TestMeasuredValuesAgreeWithFixedOnes(t *testing.T) {
	compared := 0
	for _, kind := range []Kind{Bit, Int, Uint, Angle} {
		measured := OfBits(Type{kind, 3}, []logic.Bit{logic.Of(0), logic.Of(1), logic.Of(2)})
		for _, operator := range []string{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "<", ">=", "&&"} {
			for i := range 8 * 5 {
				state, right := i%8, OfInt(big.NewInt(int64(1+i/8)))
				got, err := Binary(operator, measured, right)
				if _, refused := errors.AsType[*Unsupported](err); refused {
					continue
				}
				want, fixedErr := Binary(operator, Value{Type: measured.Type, Integer: bound(measured, state)}, right)
				unknown, unknownErr := Binary(operator, OfType(measured.Type), right)
				if (err == nil) != (fixedErr == nil) || (err == nil) != (unknownErr == nil) {
					t.Fatalf("%v %s: errors %v, %v and %v", measured.Type, operator, err, fixedErr, unknownErr)
				}
				if err != nil {
					continue
				}
				if compared++; got.Type != want.Type || unknown.Type != want.Type || bound(got, state).Cmp(want.Integer) != 0 {
					t.Errorf("%v %d %s %v: got %v, want %v", measured.Type, state, operator, right.Integer, bound(got, state), want.Integer)
				}
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d results were compared", compared)
	}
}
