package lower

import (
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func (l *lowerer) alias(a *syntax.Alias) {
	l.declaring(a.Name, func(sym *symbol) {
		refs := make([]*syntax.Reference, len(a.Parts))
		for i, part := range a.Parts {
			if refs[i] = part.Reference(); refs[i] == nil {
				l.fail(part.At(), "type", "let takes qubits or bits, whole or indexed")
			}
		}
		if first := refs[0]; isPhysical(first.Name) || l.resolve(first.Name, syntax.At(first.Pos)).qubits != nil {
			sym.qubits = l.joinQubits(l.operands(refs))
			return
		}
		sym.variable = l.joinBits(refs)
	})
}

func (l *lowerer) joinBits(refs []*syntax.Reference) *variable {
	v := &variable{typ: classical.Type{Kind: classical.Bit}}
	unknown := false
	for _, ref := range refs {
		p := l.place(ref, false)
		if p.variable == nil || p.typ.Kind != classical.Bit || p.variable.cells == nil && !l.dry {
			l.fail(p.pos, "type", "let takes qubits or bits that can be assigned, and %s is neither", ref.Name)
		}
		unknown = unknown || p.typ.Width == classical.AnyWidth
		if len(refs) > 1 || p.typ.Width != 0 {
			v.typ.Width += p.typ.Bits()
		}
		l.needRoom(v.typ.Width, 0, "elements", p.pos)
		if l.spend(p.pos, p.typ.Bits()); !l.dry {
			v.cells = append(v.cells, p.cells()...)
		}
	}
	if unknown {
		v.typ.Width = classical.AnyWidth
	}
	return v
}

func (l *lowerer) joinQubits(parts []operand) *operand {
	if len(parts) == 1 {
		return &parts[0]
	}
	joined := &operand{}
	for _, part := range parts {
		joined.unknown = joined.unknown || part.unknown
		if part.size == unknownSize || joined.size == unknownSize {
			joined.size = unknownSize
		} else {
			joined.size += part.size
		}
	}
	joined.list = l.distinctQubits("let", parts)
	return joined
}
