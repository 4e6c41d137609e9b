package machine

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// ParseCoupling reads "line:N", "ring:N", "grid:RxC", or a list of links such as "0-1,1-2,3>2".
func ParseCoupling(text string) (Lattice, error) {
	l, problem := parseCoupling(strings.TrimSpace(text))
	if problem != "" {
		return l, &ir.Diagnostic{
			Code: "coupling", Message: fmt.Sprintf("cannot read the coupling %q: %s", text, problem),
			Hint: "write line:N, ring:N, grid:RxC, or links such as 0-1,1-2,3>2",
		}
	}
	return l, nil
}

func parseCoupling(text string) (l Lattice, problem string) {
	shape, size, named := strings.Cut(text, ":")
	if !named {
		return parseLinks(text)
	}
	height, width := "1", size
	switch shape {
	case "line", "ring":
	case "grid":
		height, width, _ = strings.Cut(strings.ToLower(size), "x")
	default:
		return l, fmt.Sprintf("there is no shape named %q", shape)
	}
	rows, okRows := number(height)
	columns, okColumns := number(width)
	if !okRows || !okColumns || rows < 1 || columns < 1 || columns > MostQubits/rows {
		return l, fmt.Sprintf("its size must be in whole numbers, and give 1 to %d qubits", MostQubits)
	}
	l = Grid(rows, columns)
	if shape == "ring" && columns > 2 {
		l = NewLattice(appendPair(l.Links, 0, ir.Qubit(columns-1)))
	}
	return l, ""
}

func parseLinks(text string) (l Lattice, problem string) {
	var links []ir.Link
	for item := range strings.SplitSeq(text, ",") {
		first, second, oneWay := strings.Cut(item, ">")
		if !oneWay {
			first, second, _ = strings.Cut(item, "-")
		}
		from, okFrom := number(first)
		to, okTo := number(second)
		switch {
		case !okFrom || !okTo || max(from, to) >= MostQubits:
			return l, fmt.Sprintf("%q is not a link between two qubits below %d", item, MostQubits)
		case from == to:
			return l, fmt.Sprintf("%q links a qubit to itself", item)
		case oneWay:
			links = append(links, ir.Link{From: ir.Qubit(from), To: ir.Qubit(to)})
		default:
			links = appendPair(links, ir.Qubit(from), ir.Qubit(to))
		}
	}
	return NewLattice(links), ""
}

func number(text string) (int, bool) {
	n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	return int(n), err == nil
}

// Label reads a qubit's label as device files write it.
func Label(text string) (ir.Qubit, bool) {
	n, ok := number(text)
	return ir.Qubit(n), ok && n < MostQubits
}
