package backends

import (
	"context"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// BreakPass returns a context in which each compile's steps go through breakStep.
func BreakPass(ctx context.Context, breakStep func(*witness.Step)) context.Context {
	return context.WithValue(ctx, faultsKey{}, faults{pass: breakStep})
}

// BreakWriter returns a context in which each writer writes what breakCircuit makes of its circuit.
func BreakWriter(ctx context.Context, breakCircuit func(*ir.Circuit) *ir.Circuit) context.Context {
	return context.WithValue(ctx, faultsKey{}, faults{writer: breakCircuit})
}

// BreakText returns a context in which each writer's text goes through breakText.
func BreakText(ctx context.Context, breakText func([]byte) []byte) context.Context {
	return context.WithValue(ctx, faultsKey{}, faults{text: breakText})
}

// BreakAdoption returns a context in which an earlier output, once freed of its device, goes through breakCircuit.
func BreakAdoption(ctx context.Context, breakCircuit func(*ir.Circuit) *ir.Circuit) context.Context {
	return context.WithValue(ctx, faultsKey{}, faults{adoption: breakCircuit})
}
