package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
)

// otherToolsWords are what a newcomer may call our commands.
var otherToolsWords = map[string][]string{
	"compile": {"transpile", "optimise", "optimize", "convert", "build"},
	"sim":     {"simulate", "run"},
	"fmt":     {"format"},
	"diff":    {"compare", "verify"},
	"check":   {"lint", "validate"},
	"gen":     {"generate"},
	"targets": {"devices", "backends"},
}

// suggest prefers the few names with a word that starts as typed, such as ibm-heron for heron, to the nearest spelling.
func suggest(problem *ir.Diagnostic, typed string, names []string) *ir.Diagnostic {
	const shortestPart, few = 3, 3
	part := strings.ToLower(strings.TrimLeft(typed, "-"))
	holders := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.Contains("-"+name, "-"+part) })
	if len(holders) > 0 && len(holders) <= few && len(part) >= shortestPart {
		return problem.WithHint("did you mean %s?", strings.Join(holders, " or "))
	}
	return problem.Suggest(typed, names)
}

func noneNamed(kind, typed string, names []string) error {
	return suggest(usageErrorf("there is no %s named %q", kind, typed).WithHint("choose from %s", strings.Join(names, ", ")), typed, names)
}

func commandNames(parent *cli.Command) []string {
	var names []string
	for _, command := range parent.Commands {
		names = append(names, command.Name)
	}
	return names
}

func noSuchCommand(parent *cli.Command, problem string) *ir.Diagnostic {
	return usageErrorf("%s %s", fullName(parent), problem).
		WithHint("choose from %s; see %s --help", strings.Join(commandNames(parent), ", "), fullName(parent))
}

func unknownCommand(parent *cli.Command, word string) error {
	if strings.HasPrefix(word, "-") {
		return noSuchCommand(parent, "needs a command before "+word).Suggest(word, longFlags(parent))
	}
	problem := noSuchCommand(parent, fmt.Sprintf("has no command %q", word))
	for _, name := range commandNames(parent) {
		if slices.Contains(otherToolsWords[name], word) {
			return problem.WithHint("did you mean %s?", name)
		}
	}
	return suggest(problem, word, commandNames(parent))
}

func longFlags(command *cli.Command) (names []string) {
	for _, flag := range flagCandidates(command) {
		if strings.HasPrefix(flag.word, "--") {
			names = append(names, flag.word)
		}
	}
	return names
}

func unknownFlag(command *cli.Command, word, name string) error {
	return suggest(usageErrorf("%s has no flag %s", fullName(command), word).WithHint("see %s --help", fullName(command)), "--"+name, longFlags(command))
}
