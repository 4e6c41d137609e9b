package cli

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
)

// call is a command and its words, in a form that urfave/cli cannot misread: a name,
// the flags as --name=value, then the arguments.
type call struct {
	command   *cli.Command
	args      []string
	wantsHelp bool
}

var errNoCommand = errors.New("no command was given")

// arrange finds the command and checks its flags, which may stand on either side of
// the arguments. A value may be joined to a one-letter flag, as in -O2.
func arrange(root *cli.Command, words []string) (call, error) {
	c := call{command: root, args: []string{root.Name}}
	for ; len(c.command.Commands) > 0 && len(words) > 0; words = words[1:] {
		if words[0] == "help" || isHelpFlag(words[0]) {
			c.wantsHelp = true
		} else if next := c.command.Command(words[0]); next != nil {
			c.command = next
		} else if words[0] == "--version" && c.command == root {
			c.command = root.Command("version")
		} else {
			return c, unknownCommand(c.command, words[0])
		}
	}
	if c.wantsHelp {
		return c, nil
	}
	if len(c.command.Commands) > 0 {
		return c, errNoCommand
	}
	var arguments []string
	for len(words) > 0 {
		switch word := words[0]; {
		case word == "--":
			arguments, words = append(arguments, words[1:]...), nil
		case word == "-" || !strings.HasPrefix(word, "-"):
			arguments, words = append(arguments, word), words[1:]
		case isHelpFlag(word):
			c.wantsHelp = true
			return c, nil
		default:
			flag, rest, err := takeFlag(c.command, words)
			if err != nil {
				return c, err
			}
			c.args, words = append(c.args, flag), rest
		}
	}
	c.args = slices.Concat(c.args, []string{"--"}, arguments)
	return c, checkArguments(c.command, arguments)
}

func isHelpFlag(word string) bool { return word == "-h" || word == "--help" || word == "-help" }

// takeFlag returns the flag that words start with, as --name=value, and the words after it.
func takeFlag(command *cli.Command, words []string) (spelt string, rest []string, err error) {
	word, rest := words[0], words[1:]
	name, value, hasValue := strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
	flag := flagNamed(command, name)
	// "-output" is likelier a slip than "-o utput".
	if short := flagNamed(command, word[1:2]); flag == nil && short != nil && short.TakesValue() && word[1] != 'o' {
		flag, name, value, hasValue = short, word[1:2], word[2:], true
	}
	switch {
	case flag == nil:
		return "", nil, unknownFlag(command, word, name)
	case hasValue:
	case !flag.TakesValue():
		value = "true"
	case len(rest) == 0 || strings.HasPrefix(rest[0], "--"):
		return "", nil, usageErrorf("%s needs a value", word)
	default:
		value, rest = rest[0], rest[1:]
	}
	checked, wanted := checkValue(flag, value)
	if wanted != "" {
		return "", nil, usageErrorf("%s takes %s, got %q", dashed(name), wanted, value)
	}
	return "--" + flag.Names()[0] + "=" + checked, rest, nil
}

// describedFlag is what every flag of ours is.
type describedFlag interface {
	cli.Flag
	cli.DocGenerationFlag
}

func flagNamed(command *cli.Command, name string) describedFlag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag.(describedFlag)
		}
	}
	return nil
}

// checkValue returns value as the flag package reads it rightly (it takes 010 for 8), or else what the flag wants.
func checkValue(flag cli.Flag, value string) (checked, wanted string) {
	var err error
	switch flag.(type) {
	case *cli.IntFlag:
		var n uint64
		n, err = strconv.ParseUint(value, 10, strconv.IntSize-1)
		value, wanted = strconv.FormatUint(n, 10), "a whole number that is not negative"
	case *cli.Uint64Flag:
		var n uint64
		n, err = strconv.ParseUint(value, 10, 64)
		value, wanted = strconv.FormatUint(n, 10), "a whole number below 2^64"
	case *cli.Float64Flag:
		_, err = strconv.ParseFloat(value, 64)
		wanted = "a number"
	case *cli.BoolFlag:
		_, err = strconv.ParseBool(value)
		wanted = "no value"
	}
	switch {
	case err != nil:
		return "", wanted
	case value != "" && (flag.Names()[0] == "separator" || flag.Names()[0] == "decimal"): // their values are punctuation
	case strings.Trim(value, ", ") == "":
		return "", "a value"
	}
	return value, ""
}

// checkArguments holds the arguments against the command's ArgsUsage: nothing, "NAME", "[NAME]" or "NAME...".
func checkArguments(command *cli.Command, arguments []string) error {
	if command.ArgsUsage == twoCircuits {
		if len(arguments) == 2 {
			return nil
		}
		return usageErrorf("%s takes two files or directories, got %d", fullName(command), len(arguments)).WithHint("for example: %s", command.UsageText)
	}
	name, repeats := strings.CutSuffix(command.ArgsUsage, "...")
	var problem *ir.Diagnostic
	switch {
	case name == "" && len(arguments) > 0:
		problem = usageErrorf("%s takes no argument, got %q", fullName(command), arguments[0])
	case name != "" && name[0] != '[' && len(arguments) == 0:
		problem = usageErrorf("%s needs a %s", fullName(command), name)
	case !repeats && len(arguments) > 1:
		problem = usageErrorf("%s takes one %s, got %q and %q", fullName(command), name, arguments[0], arguments[1])
	default:
		return nil
	}
	return problem.WithHint("for example: %s", command.UsageText)
}
