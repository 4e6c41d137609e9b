package review

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// Budget limits one cost of the second circuit.
type Budget struct {
	text, name string
	of         func(*ir.Costs) int
	// limit is exact, so that 10% of 70 allows 77.
	limit                 *big.Rat
	isRelative, isPercent bool
}

// ParseBudget reads COST=N, a ceiling; COST=+N or COST=-N, a limit on the change;
// or COST=N% or COST=-N%, a limit on the change in percent.
func ParseBudget(text string) (Budget, error) {
	parts := regexp.MustCompile(`^([^=]+)=(([+-]?)\d{1,15}(?:\.\d{1,15})?)(%?)$`).FindStringSubmatch(text)
	if parts == nil {
		return Budget{}, &ir.Diagnostic{
			Code: "usage", Message: fmt.Sprintf("cannot read the budget %q", text),
			Hint: "write depth=100 for a ceiling, depth=+5 for a rise, or depth=+10% for a rise in percent",
		}
	}
	b := Budget{text: text, name: strings.ReplaceAll(parts[1], "-", "_"), isPercent: parts[4] != ""}
	b.isRelative = parts[3] != "" || b.isPercent
	b.limit, _ = new(big.Rat).SetString(parts[2]) // the pattern admits only decimals
	var names []string
	for _, total := range totals {
		if names = append(names, total.key); total.key == b.name {
			b.of = total.of
			return b, nil
		}
	}
	for g := range ir.Gates() {
		names = append(names, g.String())
	}
	if !slices.Contains(names, b.name) {
		problem := &ir.Diagnostic{Code: "usage", Message: fmt.Sprintf("there is no cost or gate named %q", parts[1])}
		return Budget{}, problem.WithHint("the costs are %s", strings.Join(names[:len(totals)], ", ")).Suggest(b.name, names)
	}
	b.of = func(c *ir.Costs) int { return c.Operations[b.name] }
	return b, nil
}

// check returns what is over the budget, if anything is. Only a ceiling applies to a new file.
func (b Budget) check(old, next *ir.Costs) string {
	if next == nil || old == nil && b.isRelative {
		return ""
	}
	cost, allowed := b.of(next), new(big.Rat).Set(b.limit)
	complaint := fmt.Sprintf("%s is %d", b.name, cost)
	if b.isRelative {
		before := int64(b.of(old))
		if b.isPercent {
			allowed.Mul(allowed, big.NewRat(before, 100))
		}
		allowed.Add(allowed, big.NewRat(before, 1))
		complaint = fmt.Sprintf("%s went from %d to %d", b.name, before, cost)
	}
	if big.NewRat(int64(cost), 1).Cmp(allowed) <= 0 {
		return ""
	}
	return complaint + ", over the budget " + b.text
}
