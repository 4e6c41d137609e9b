package qasm_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

// machine is the state of a generated program, which Go closures run as the
// specification describes. The same program, lowered, must leave the same trace.
type machine struct {
	vars  map[string]int
	coins func() int
	trace []float64
}

type outcome int

const (
	next outcome = iota
	broke
	continued
	returned
	ended
)

type expression struct {
	text string
	eval func(*machine) int
}

type statement struct {
	text string
	run  func(*machine) outcome
}

type routine struct {
	name string
	body statement
}

type generator struct {
	*rand.Rand
	marks    int
	routines []routine
}

// scopeInfo says what a statement may use. Words are uint[3] or bit[3].
type scopeInfo struct {
	bits, words, counters []string
	inLoop, inDef         bool
	depth                 int
}

func pick[T any](g *generator, items []T) T { return items[g.IntN(len(items))] }

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (g *generator) number(s scopeInfo, depth int) expression {
	switch g.IntN(4 + 2*min(depth, 1)) {
	case 0:
		n := g.IntN(9) - 1
		return expression{fmt.Sprint(n), func(*machine) int { return n }}
	case 1:
		name := pick(g, s.words)
		return expression{"int[3](" + name + ")", func(m *machine) int { return (m.vars[name] ^ 4) - 4 }}
	case 2, 3:
		name := pick(g, slices.Concat(s.words, s.counters))
		return expression{"uint(" + name + ")", func(m *machine) int { return m.vars[name] }}
	}
	operator, a, b := pick(g, []string{"+", "-", "&", "^", "|"}), g.number(s, depth-1), g.number(s, depth-1)
	return expression{fmt.Sprintf("(int(%s) %s int(%s))", a.text, operator, b.text), func(m *machine) int {
		x, y := a.eval(m), b.eval(m)
		return map[string]int{"+": x + y, "-": x - y, "&": x & y, "^": x ^ y, "|": x | y}[operator]
	}}
}

func (g *generator) condition(s scopeInfo, depth int) expression {
	switch g.IntN(4 + 2*min(depth, 1)) {
	case 0, 1:
		name := pick(g, s.bits)
		return expression{name, func(m *machine) int { return m.vars[name] }}
	case 2:
		name, i := pick(g, s.words), g.IntN(3)
		return expression{fmt.Sprintf("!%s[%d]", name, i), func(m *machine) int { return ^m.vars[name] >> i & 1 }}
	case 3:
		operator, a, b := pick(g, []string{"==", "!=", "<", "<=", ">", ">="}), g.number(s, 1), g.number(s, 0)
		return expression{fmt.Sprintf("(%s %s %s)", a.text, operator, b.text), func(m *machine) int {
			x, y := a.eval(m), b.eval(m)
			return truth(map[string]bool{"==": x == y, "!=": x != y, "<": x < y, "<=": x <= y, ">": x > y, ">=": x >= y}[operator])
		}}
	}
	a, b := g.condition(s, depth-1), g.condition(s, depth-1)
	if g.IntN(2) == 0 {
		return expression{"(" + a.text + " && " + b.text + ")", func(m *machine) int { return a.eval(m) & b.eval(m) }}
	}
	return expression{"(" + a.text + " || " + b.text + ")", func(m *machine) int { return a.eval(m) | b.eval(m) }}
}

func simple(text string, effect func(*machine)) statement {
	return statement{text, func(m *machine) outcome { effect(m); return next }}
}

func (g *generator) fresh(prefix string) string {
	g.marks++
	return fmt.Sprint(prefix, g.marks)
}

func (g *generator) block(s scopeInfo, length int) statement {
	var list []statement
	s.depth--
	if g.IntN(3) == 0 {
		name := g.fresh("local")
		list, s.bits = append(list, simple(pick(g, []string{"bit ", "bool "})+name+";", func(m *machine) { m.vars[name] = 0 })), append(slices.Clip(s.bits), name)
	}
	for range 1 + g.IntN(length) {
		list = append(list, g.statement(s))
	}
	texts := make([]string, len(list))
	for i, each := range list {
		texts[i] = each.text
	}
	return statement{"{ " + strings.Join(texts, " ") + " }", func(m *machine) outcome {
		for _, each := range list {
			if result := each.run(m); result != next {
				return result
			}
		}
		return next
	}}
}

func (g *generator) jump(s scopeInfo) statement {
	switch n := g.IntN(6); {
	case s.inLoop && n < 3:
		return statement{"break;", func(*machine) outcome { return broke }}
	case s.inLoop && n < 5:
		return statement{"continue;", func(*machine) outcome { return continued }}
	case s.inDef:
		c := g.condition(s, 0)
		return statement{"return " + c.text + ";", func(m *machine) outcome { m.vars["result"] = c.eval(m); return returned }}
	case n == 5:
		return statement{"end;", func(*machine) outcome { return ended }}
	}
	return g.mark()
}

func (g *generator) mark() statement {
	g.marks++
	mark := float64(g.marks)
	return simple(fmt.Sprintf("rz(%v) q;", mark), func(m *machine) { m.trace = append(m.trace, mark) })
}

func when(c expression, then, otherwise statement) statement {
	return statement{"if (" + c.text + ") " + then.text + otherwise.text, func(m *machine) outcome {
		switch {
		case c.eval(m) == 1:
			return then.run(m)
		case otherwise.run != nil:
			return otherwise.run(m)
		}
		return next
	}}
}

func (g *generator) statement(s scopeInfo) statement {
	bit, word := pick(g, s.bits), pick(g, s.words)
	switch n := g.IntN(9 + 6*min(max(s.depth, 0), 1)); n {
	case 0, 1:
		return when(g.condition(s, 1), g.mark(), statement{})
	case 2:
		return simple(bit+" = measure q;", func(m *machine) { m.vars[bit] = m.coins() })
	case 3:
		i := g.IntN(3)
		return simple(fmt.Sprintf("measure q -> %s[%d];", word, i), func(m *machine) { m.vars[word] = m.vars[word]&^(1<<i) | m.coins()<<i })
	case 4:
		c := g.condition(s, 1)
		return simple(bit+" = "+c.text+";", func(m *machine) { m.vars[bit] = c.eval(m) })
	case 5:
		if g.IntN(3) == 0 {
			return simple(word+" = rotl("+word+", 1);", func(m *machine) { m.vars[word] = (m.vars[word]<<1 | m.vars[word]>>2) & 7 })
		}
		e := g.number(s, 1)
		return simple(word+" = bit[3]("+e.text+");", func(m *machine) { m.vars[word] = e.eval(m) & 7 })
	case 6:
		return when(g.condition(s, 0), g.jump(s), statement{})
	case 7:
		if len(g.routines) == 0 {
			return g.mark()
		}
		r, e := pick(g, g.routines), g.number(s, 0)
		return simple(fmt.Sprintf("%s = %s(q, %s);", bit, r.name, e.text), func(m *machine) {
			inner := &machine{vars: map[string]int{"w": e.eval(m) & 7}, coins: m.coins}
			if r.body.run(inner) != returned {
				inner.vars["result"] = inner.vars["r"]
			}
			m.vars[bit], m.trace = inner.vars["result"], append(m.trace, inner.trace...)
		})
	case 8:
		if g.IntN(4) == 0 {
			return g.jump(s)
		}
		return g.mark()
	case 9:
		return when(g.condition(s, 1), g.block(s, 3), statement{})
	case 10:
		otherwise := g.block(s, 2)
		otherwise.text = " else " + otherwise.text
		return when(g.condition(s, 0), g.block(s, 2), otherwise)
	case 11:
		e, a, b := g.number(s, 0), g.block(s, 2), g.block(s, 2)
		return statement{fmt.Sprintf("switch (%s) { case 0, 3 %s default %s }", e.text, a.text, b.text), func(m *machine) outcome {
			if x := e.eval(m); x == 0 || x == 3 {
				return a.run(m)
			}
			return b.run(m)
		}}
	default:
		return g.loop(s, n == 14)
	}
}

// loop makes a for loop, or a while loop that a counter of its own ends.
func (g *generator) loop(s scopeInfo, isWhile bool) statement {
	i, c := g.fresh("i"), expression{eval: func(*machine) int { return 1 }}
	head := "for uint " + i + " in [1:3] {"
	if isWhile {
		c = g.condition(s, 0)
		head = fmt.Sprintf("uint[2] %s; while (%s < 3 && %s) { %s += 1;", i, i, c.text, i)
	}
	s.inLoop, s.counters = true, append(slices.Clip(s.counters), i)
	body := g.block(s, 4)
	return statement{head + body.text[1:], func(m *machine) outcome {
		for m.vars[i] = 0; m.vars[i] < 3 && c.eval(m) == 1; {
			m.vars[i]++
			if result := body.run(m); result == broke {
				break
			} else if result > continued {
				return result
			}
		}
		return next
	}}
}

// execute runs a circuit in which each measurement is a coin.
func execute(b *ir.Block, bits []bool, m *machine) outcome {
	isSet := func(bit ir.Bit) bool { return bits[bit] }
	for _, op := range b.All() {
		result := next
		switch op.Gate {
		case ir.RZ:
			m.trace = append(m.trace, op.Params[0].Constant())
		case ir.Measure:
			bits[op.Bits[0]] = m.coins() == 1
		case ir.Store:
			bits[op.Bits[0]] = op.Flow.Conds[0].Holds(isSet)
		case ir.Break:
			result = broke
		case ir.Continue:
			result = continued
		case ir.While:
			for turns := 0; turns < 100 && op.Flow.Conds[0].Holds(isSet) && execute(op.Flow.Blocks[0], bits, m) != broke; {
				turns++
			}
		default:
			i := slices.IndexFunc(op.Flow.Conds, func(c *ir.Cond) bool { return c.Holds(isSet) })
			if i < 0 {
				i = len(op.Flow.Conds)
			}
			if i < len(op.Flow.Blocks) {
				result = execute(op.Flow.Blocks[i], bits, m)
			}
		}
		if result != next {
			return result
		}
	}
	return next
}

func randomProgram(seed uint64) (string, statement) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	text := prelude + "qubit q; bit[3] c; bit m; bit k = 0; bit[3] d = \"000\"; uint[3] n; bool ok;\n"
	for range g.IntN(3) {
		r := routine{g.fresh("f"), g.block(scopeInfo{bits: []string{"r"}, words: []string{"w"}, inDef: true, depth: 3}, 4)}
		text += fmt.Sprintf("def %s(qubit q, uint[3] w) -> bit { bit r; %s return r; }\n", r.name, r.body.text)
		g.routines = append(g.routines, r)
	}
	body := g.block(scopeInfo{bits: []string{"m", "k", "ok"}, words: []string{"c", "d", "n"}, depth: 4}, 8)
	return text + body.text[1:len(body.text)-1], body
}

func TestControlFlowDoesWhatTheProgramSays(t *testing.T) {
	for seed := range uint64(200) {
		text, program := randomProgram(seed)
		c, err := qasm.Read("t.qasm", []byte(text), ir.ReadOptions{})
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		for toss := range uint64(12) {
			var runs [2]*machine
			for i := range runs {
				coins := rand.New(rand.NewPCG(toss, 2))
				runs[i] = &machine{vars: map[string]int{}, coins: func() int { return coins.IntN(2) }}
			}
			want, got, bits := runs[0], runs[1], make([]bool, c.NumBits())
			program.run(want)
			execute(&c.Block, bits, got)
			registers := 0
			for i, set := range bits[:8] {
				registers |= truth(set) << i
			}
			if !slices.Equal(got.trace, want.trace) || registers != want.vars["c"]|want.vars["m"]<<3|want.vars["k"]<<4|want.vars["d"]<<5 {
				t.Fatalf("seed %d: got %v and bits %08b, want %v and %v\n%s\n%v", seed, got.trace, registers, want.trace, want.vars, text, &c.Block)
			}
		}
	}
}
