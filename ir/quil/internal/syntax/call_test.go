package syntax

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestPlainCallBuildsTheGrammarsTree(t *testing.T) {
	pieces := strings.Fields(`( ) , + - * / ^ [ ] 1 2.5 3i pi %t a G DAGGER RESET @l "s"`)
	random, taken := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		words := strings.Fields("DAGGER CONTROLLED G ( - pi / 2 , ( %t + 1.5 ) * 3 - a ) a 0 %t")
		for range random.IntN(3) {
			words[random.IntN(len(words))] = append(pieces, "", "", "")[random.IntN(len(pieces)+3)]
		}
		p := parser{Options: Options{MaxNesting: 10, GrammarOnly: true}, file: ir.File{Text: strings.TrimSpace(strings.Join(words, " "))}}
		if _, problem := p.tokenize(); problem != nil {
			t.Fatal(problem)
		}
		got := plainCall(p.tokens)
		if got == nil {
			continue
		}
		taken++
		var want Statement
		if err := p.parseTokens(&want, instructions); err != nil || !reflect.DeepEqual(got, want.Instruction) {
			t.Fatalf("%s: the trees differ, and the grammar says %v", p.file.Text, err)
		}
	}
	if taken < 1000 {
		t.Errorf("only %d lines were plain", taken)
	}
}
