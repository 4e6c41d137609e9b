package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"
)

// completionRequest starts the scripts' call. After it come "=" and the word being typed, which
// is never empty since PowerShell would drop it, and then the words before that one.
const completionRequest = "__complete"

// The scripts only pass words on, and offer files when nothing comes back. Those
// of urfave/cli evaluate the line being typed, and offer no files in fish.
var shells = []struct{ name, setUp, script string }{
	{"bash", `eval "$(walshc completion bash)"`, `_walshc() {
  local word
  COMPREPLY=()
  while IFS=$'\t' read -r word _; do
    [ -z "$word" ] || COMPREPLY+=("$word")
  done <<<"$(walshc __complete "=$2" "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null)"
}
complete -o bashdefault -o default -F _walshc walshc
`},
	{"zsh", "source <(walshc completion zsh)", `#compdef walshc
_walshc() {
  local -a found
  found=(${(f)"$(walshc __complete "=$PREFIX" "${(@Q)words[2,CURRENT-1]}" 2>/dev/null)"})
  if (( $#found )); then
    found=("${(@)found/$'\t'/:}")
    _describe walshc found
  else
    compset -P '-*='
    _files
  fi
}
if [[ $funcstack[1] == _walshc ]]; then _walshc; else compdef _walshc walshc; fi
`},
	{"fish", "walshc completion fish | source", `function __walshc_complete
    set -l typed (commandline -ct)
    set -g __walshc_found (walshc __complete "=$typed" (commandline -opc)[2..-1] 2>/dev/null)
    set -q __walshc_found[1]
end
complete -c walshc -e
complete -c walshc -n __walshc_complete -f -a '$__walshc_found'
`},
	{"powershell", "walshc completion powershell | Out-String | Invoke-Expression", `Register-ArgumentCompleter -Native -CommandName walshc, walshc.exe -ScriptBlock {
    param($typed, $command, $cursor)
    $before = @($command.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    walshc __complete "=$typed" @before | ForEach-Object {
        $fields = $_.Split([char]9)
        [System.Management.Automation.CompletionResult]::new($fields[0], $fields[0], 'ParameterValue', $fields[-1])
    }
}
`},
}

func (s *session) completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", ArgsUsage: "SHELL", Usage: "print a script that completes commands, flags and their values",
		Description: "SHELL is bash, zsh, fish or powershell. The script's last line says how to load it.",
		UsageText:   "walshc completion bash",
		Action:      s.printScript,
	}
}

func shellNames() (names []string) {
	for _, shell := range shells {
		names = append(names, shell.name)
	}
	return names
}

func (s *session) printScript(_ context.Context, c *cli.Command) error {
	name := c.Args().First()
	i := slices.Index(shellNames(), strings.Replace(name, "pwsh", "powershell", 1))
	if i < 0 {
		return noneNamed("shell", name, shellNames())
	}
	return s.print(fmt.Appendf(nil, "%s# Load this from the shell's start-up file with: %s\n", shells[i].script, shells[i].setUp))
}
