package conventions

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/snapshot"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// checkPage takes ´ for the backquote, which a raw string cannot hold.
func checkPage(t *testing.T, name, page string) {
	t.Helper()
	snapshot.File(t, "../../docs/"+name, []byte(strings.ReplaceAll(page, "´", "`")))
}

func cell(text string) string { return strings.NewReplacer("|", `\|`, "*", `\*`).Replace(text) }

const gatesStart = `# Gates

<!-- Generated from ir/gate_table.go: go test ./internal/conventions -update -->

These are the names that ´--basis´ takes and ´stats´ prints; each format has its own spellings.
A definition is exact, global phase included, and all lead down to ´cx´, ´rz´, ´ry´ and ´gphase´.
The first operand, ´a´, is the least significant bit of a matrix index.

| Gate | Is | Definition |
|---|---|---|
`

func TestGatePageIsFresh(t *testing.T) {
	gates, others := gatesStart, "\n## Other operations\n\n| Operation | Does |\n|---|---|\n"
	for g := range ir.Gates() {
		info := g.Info()
		if !g.IsUnitary() {
			others += fmt.Sprintf("| ´%s´ | %s |\n", info.Name, cell(info.Doc))
			continue
		}
		op := ir.Op{Gate: g}
		for q := range info.Qubits {
			op.Qubits = append(op.Qubits, ir.Qubit(q))
		}
		for _, name := range info.Params {
			op.Params = append(op.Params, ir.Symbol(name))
		}
		gates += fmt.Sprintf("| ´%s´ | %s | %s |\n", statement(op), cell(info.Doc), definition(op))
	}
	checkPage(t, "gates.md", gates+others)
}

func definition(op ir.Op) string {
	var body ir.Block
	if !op.Expand(&body) {
		return ""
	}
	var statements []string
	for _, inner := range body.All() {
		statements = append(statements, statement(inner))
	}
	if !body.Phase.IsZero() {
		statements = append(statements, statement(ir.Op{Gate: ir.GPhase, Params: []ir.Angle{body.Phase}}))
	}
	if len(statements) == 0 {
		return "nothing"
	}
	return "´" + strings.Join(statements, "; ") + "´"
}

func statement(op ir.Op) string {
	var params, operands []string
	for _, angle := range op.Params {
		params = append(params, angleText(angle))
	}
	for _, q := range op.Qubits {
		operands = append(operands, string('a'+rune(q)))
	}
	text := op.Name()
	if len(params) > 0 {
		text += "(" + strings.Join(params, ", ") + ")"
	}
	return strings.TrimSpace(text + " " + strings.Join(operands, ", "))
}

// angleText writes the constant part as a fraction of π, where it is one.
func angleText(a ir.Angle) string {
	for _, denominator := range []float64{1, 2, 4, 8} {
		numerator := a.Constant() / math.Pi * denominator
		if numerator == 0 || math.Abs(numerator-math.Round(numerator)) > 1e-12 {
			continue
		}
		fraction := strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%.0f*π/%.0f", math.Abs(numerator), denominator), "1*"), "/1")
		return a.Sub(ir.Number(a.Constant())).Add(ir.Symbol(fraction).Scale(math.Copysign(1, numerator))).String()
	}
	return a.String()
}

const passesStart = `# Passes

<!-- Generated from passes/table.go: go test ./internal/conventions -update -->

Every pass keeps what the circuit does on every input state, moves nothing across a barrier, and leaves a witness
that the [checker](verification.md) replays.

| Pass | Does |
|---|---|
`

const levelsStart = `
## Levels

The default is ´-O 2´. From there on, neighbouring optimisations repeat while they find more; ´-O 3´ allows more rounds.

| Level | Runs, in order |
|---|---|
`

func TestPassPageIsFresh(t *testing.T) {
	page := passesStart
	for _, pass := range passes.Table() {
		page += fmt.Sprintf("| ´%s´ | %s |\n", pass.Name, cell(pass.Doc))
	}
	page += levelsStart
	for _, level := range []passes.Level{passes.O0, passes.O1, passes.O2, passes.O3} {
		page += fmt.Sprintf("| ´-O %d´ | %s |\n", level.Number(), strings.Join(level.Passes(), ", "))
	}
	checkPage(t, "passes.md", page)
}
