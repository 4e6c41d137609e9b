package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
)

// otherToolsWords are what a newcomer may call our commands and flags.
var otherToolsWords = map[string][]string{
	"compile":    {"transpile", "optimise", "optimize", "convert", "build"},
	"sim":        {"simulate", "run"},
	"fmt":        {"format"},
	"diff":       {"compare", "verify"},
	"check":      {"lint", "validate"},
	"gen":        {"generate"},
	"targets":    {"devices", "backends"},
	"--version":  {"-v", "-V"},
	"--target":   {"-t", "--device"},
	"--format":   {"-f", "--to"},
	"-O":         {"--optimization-level", "--optimisation-level", "--optimize", "--optimise", "--level"},
	"--coupling": {"--coupling-map", "--topology"},
	"--basis":    {"--basis-gates", "--gates"},
	"--seed":     {"--seed-transpiler", "--seed-simulator"},
	"--set":      {"--param", "--parameter", "--bind"},
}

// suggest looks first among other tools' words, then for the few names with a word that starts
// as typed, such as ibm-heron for heron, and last for the nearest spelling.
func suggest(problem *ir.Diagnostic, typed string, names []string) *ir.Diagnostic {
	const shortestPart, few = 3, 3
	for _, name := range names {
		if slices.Contains(otherToolsWords[name], strings.ReplaceAll(typed, "_", "-")) {
			return problem.WithHint("did you mean %s?", name)
		}
	}
	// Any one-letter flag is a letter away from every other.
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(name) == len("-o") && name[0] == '-' })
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

func unknownCommand(parent *cli.Command, word string) error {
	problem, names := usageErrorf("%s has no command %q", fullName(parent), word), commandNames(parent)
	problem = problem.WithHint("choose from %s; see %s --help", strings.Join(names, ", "), fullName(parent))
	if strings.HasPrefix(word, "-") {
		problem.Message, names = fullName(parent)+" needs a command before "+word, flagNames(parent)
	}
	return suggest(problem, word, names)
}

func flagNames(command *cli.Command) (names []string) {
	for _, flag := range flagCandidates(command) {
		names = append(names, flag.word)
	}
	return names
}

func unknownFlag(command *cli.Command, word, name string) error {
	return suggest(usageErrorf("%s has no flag %s", fullName(command), word).WithHint("see %s --help", fullName(command)), dashed(name), flagNames(command))
}
