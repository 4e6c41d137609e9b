package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"
)

// narrowestHelp is the width below which wrapping would do more harm than the terminal's own.
const narrowestHelp = 60

// help takes a command's UsageText as its example. A width of 0 wraps nothing.
func help(command *cli.Command, width int) []byte {
	name := fullName(command)
	usage := command.ArgsUsage
	if len(command.Commands) > 0 {
		usage = "COMMAND"
	} else if len(command.Flags) > 0 {
		usage += " [flags]"
	}
	text := hang(name+": ", command.Usage, width)
	text += fmt.Sprintf("\nUsage: %s\nExample: %s\n", strings.Join(strings.Fields(name+" "+usage), " "), command.UsageText)
	if command.Description != "" {
		text += "\n" + hang("", command.Description, width)
	}
	var commands, flags, limits [][2]string
	for _, below := range command.Commands {
		commands = append(commands, [2]string{below.Name, below.Usage})
	}
	for _, flag := range command.Flags {
		if spelling, does := describeFlag(flag.(describedFlag)); isLimit(flag) {
			limits = append(limits, [2]string{spelling, does})
		} else {
			flags = append(flags, [2]string{spelling, does})
		}
	}
	text += section("Commands", commands, width) + section("Flags", flags, width) + section("Limits", limits, width)
	if len(commands) > 0 {
		text += fmt.Sprintf("\nRun \"%s COMMAND --help\" for a command's flags.\n", name)
	}
	return []byte(text)
}

func isLimit(flag cli.Flag) bool {
	return slices.ContainsFunc(limitFlags(), func(limit cli.Flag) bool { return limit.Names()[0] == flag.Names()[0] })
}

func section(title string, rows [][2]string, width int) string {
	if len(rows) == 0 {
		return ""
	}
	text, widest := "\n"+title+":\n", 0
	for _, row := range rows {
		widest = max(widest, len(row[0]))
	}
	for _, row := range rows {
		text += hang(fmt.Sprintf("  %-*s  ", widest, row[0]), row[1], width)
	}
	return text
}

// hang fills lines with the words of text, each line starting where the lead ends.
func hang(lead, text string, width int) string {
	if width < narrowestHelp {
		return lead + text + "\n"
	}
	lines, line := "", lead
	for word := range strings.FieldsSeq(text) {
		if len(line) > len(lead) && len(line)+len(word) >= width {
			lines, line = lines+strings.TrimRight(line, " ")+"\n", strings.Repeat(" ", len(lead))
		}
		line += word + " "
	}
	return lines + strings.TrimRight(line, " ") + "\n"
}

func describeFlag(flag describedFlag) (spelling, does string) {
	// The word in backquotes names the value.
	does, value := flag.GetUsage(), ""
	if parts := strings.Split(does, "`"); len(parts) == 3 {
		does, value = strings.Join(parts, ""), " "+parts[1]
	}
	if _, repeats := flag.(*cli.StringSliceFlag); repeats {
		does += "; may be repeated"
	}
	var spellings []string
	for _, name := range flag.Names() {
		spellings = append(spellings, dashed(name))
	}
	return strings.Join(spellings, ", ") + value, does
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
