package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/passes"
)

// candidate is a word, and what it is for if that is known.
type candidate struct{ word, about string }

func plainCandidates[T ~string](words ...T) (all []candidate) {
	for _, word := range words {
		all = append(all, candidate{word: string(word)})
	}
	return all
}

// complete answers a [completionRequest] with a line for each candidate.
func (s *session) complete(words []string) error {
	if len(words) == 0 {
		return nil
	}
	typed := strings.TrimPrefix(words[0], "=")
	var lines []byte
	for _, c := range candidatesAfter(s.root(), words[1:], typed) {
		if strings.HasPrefix(c.word, typed) {
			lines = fmt.Appendln(lines, strings.TrimSpace(c.word+"\t"+c.about))
		}
	}
	return s.print(lines)
}

func candidatesAfter(command *cli.Command, words []string, typed string) (all []candidate) {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return word == "=" }) // bash splits --name=value
	for ; len(command.Commands) > 0 && len(words) > 0; words = words[1:] {
		if words[0] == "help" {
			continue
		}
		if command = command.Command(words[0]); command == nil {
			return nil
		}
	}
	if slices.Contains(words, "--") {
		return nil
	}
	if len(words) > 0 && strings.HasPrefix(words[len(words)-1], "-") {
		if flag := flagNamed(command, strings.TrimLeft(words[len(words)-1], "-")); flag != nil && flag.TakesValue() {
			return choicesOf(flag.Names()[0])
		}
	}
	switch flag, _, joined := strings.Cut(typed, "="); {
	case strings.HasPrefix(typed, "-") && joined:
		for _, c := range choicesOf(strings.TrimLeft(flag, "-")) {
			all = append(all, candidate{flag + "=" + c.word, c.about})
		}
	case strings.HasPrefix(typed, "-"):
		all = flagCandidates(command)
	case command.ArgsUsage == "SHELL":
		all = plainCandidates(shellNames()...)
	default:
		for _, below := range command.Commands {
			all = append(all, candidate{below.Name, below.Usage})
		}
	}
	return all
}

func flagCandidates(command *cli.Command) []candidate {
	all := []candidate{{"--help", "describe the command"}}
	for _, flag := range command.Flags {
		_, usage := describeFlag(flag.(describedFlag))
		for _, name := range flag.Names() {
			all = append(all, candidate{dashed(name), usage})
		}
	}
	return all
}

// choicesOf returns nothing for a flag that takes a file or free text.
func choicesOf(flag string) (all []candidate) {
	switch flag {
	case "target":
		for _, target := range backends.Targets() {
			all = append(all, candidate{target.Name, target.Doc})
		}
	case "format":
		all = plainCandidates(formatNames()...)
	case "O":
		all = plainCandidates("0", "1", "2", "3")
	case "prefer":
		all = plainCandidates(passes.PreferGates, passes.PreferDepth)
	case "verify":
		all = plainCandidates(backends.VerifyAuto, backends.VerifyFull, backends.VerifyOff)
	case "estimate":
		all = plainCandidates(methodNames()...)
	case "bit-order":
		all = plainCandidates(band.QiskitOrder, band.BraketOrder)
	}
	return all
}
