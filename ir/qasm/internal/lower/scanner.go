package lower

import "github.com/walshc-project/walshc/ir"

func (l *lowerer) scanPlain(_ ir.File, offset int) int { return offset }
