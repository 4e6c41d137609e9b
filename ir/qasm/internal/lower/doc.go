// Package lower runs an OpenQASM program at compile time and records the
// circuit that it leaves. What depends on measured bits becomes control flow
// in the circuit; what can be neither decided nor represented is refused.
//
// The same code checks a program without running it. In a dry run each
// statement is visited once, variables are unknown and nothing is emitted.
//
// An error unwinds the statement that it is in by a panic, which report.go
// recovers. Start at lower.go, then statement.go. variable.go and jump.go
// explain how variables and jumps survive run-time conditions.
package lower
