package cli

import (
	"strings"

	"github.com/urfave/cli/v3"
)

// helpTemplate takes a command's UsageText as its example.
const helpTemplate = `{{name .}}: {{.Usage}}

Usage: {{name .}}{{if .Commands}} COMMAND{{end}}{{if .ArgsUsage}} {{.ArgsUsage}}{{end}}{{if .Flags}} [flags]{{end}}
{{if .Description}}
{{.Description}}
{{end}}{{if .Commands}}
Commands:
{{range .Commands}}  {{.Name}}{{"\t"}}{{.Usage}}
{{end}}
Run "{{name .}} COMMAND --help" for a command's flags.
{{end}}{{if .Flags}}
Flags:
{{range .Flags}}  {{flag .}}
{{end}}{{end}}{{if .UsageText}}
Example: {{.UsageText}}
{{end}}`

func (s *session) printHelp(command *cli.Command) {
	cli.HelpPrinterCustom(s.stdout, helpTemplate, command, map[string]any{"flag": describeFlag, "name": fullName})
}

// describeFlag returns a flag's spellings, a tab, and what it does.
func describeFlag(flag describedFlag) string {
	// The word in backquotes names the value.
	usage, value := flag.GetUsage(), ""
	if parts := strings.Split(usage, "`"); len(parts) == 3 {
		usage, value = strings.Join(parts, ""), " "+parts[1]
	}
	if _, repeats := flag.(*cli.StringSliceFlag); repeats {
		usage += "; may be repeated"
	}
	var spellings []string
	for _, name := range flag.Names() {
		spellings = append(spellings, dashed(name))
	}
	return strings.Join(spellings, ", ") + value + "\t" + usage
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
