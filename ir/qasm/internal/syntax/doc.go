// Package syntax parses OpenQASM 3.1 and OpenQASM 2 into a tree that keeps
// positions and spelling. Comments are the text between its tokens.
//
// The grammar is the struct tags in statement.go and expression.go. It never
// goes back more than one token, so parsing takes linear time. A [Parser]
// feeds it one top-level statement at a time, after checking brackets and
// depth, so memory follows the longest statement and an error spoils only one.
//
// A position's Offset is an [ir.Pos]; its other fields are not set.
package syntax
