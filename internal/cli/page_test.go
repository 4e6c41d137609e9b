package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/snapshot"
)

const pageStart = `# The command line

<!-- Generated from the commands' definitions: go test ./internal/cli -update -->

Flags go before or after the arguments, and ´--´ ends them. A ´FILE´ or ´SIGNAL´ may be ´-´ for standard input.
Results go to standard output and messages to standard error, at most %d errors, warnings and notes each.

´-o´, ´--report´ and ´fmt -w´ replace a file in one step, so a failed or interrupted run leaves the old one whole.
The file keeps its mode, and a symbolic link is followed.

| Status | Meaning |
|---|---|
| 0 | Done |
| 1 | A golden state does not match, or ´fmt --check´ would change a file |
| 2 | Bad input or usage, or a circuit that the target cannot run. The message gives the place and the cause |
| 4 | A bug in walshc, such as an output that failed its check. Nothing is written |
| 130 | Interrupted |
`

const pageEnd = `
## JSON

Each result has ´"version": %d´. New keys may appear within a version.

| From | Key | Holds |
|---|---|---|
| ´band´ | ´samples´, ´sequencies´ | The number of samples used, before and after padding |
| | ´bands´ | For each: ´from´, ´to´, ´energy´, ´interval´, ´shots´, ´oracle_calls´. An exact energy is both ends of its interval, and costs no shots |
| | ´rate´, ´fidelity´ | The sampling rate, if known, and the fidelity that the preparation reached |
| | ´hertz´, ´across´ | In a band: its ends in Hz-equivalents; for an image, ´from´ and ´to´ across it, while the band's own run down |
| ´band --window´ | ´window´, ´step´, ´windows´ | For each window: ´start´, ´time´ in seconds if the rate is known, ´fidelity´ and ´bands´. An all-zero one has ´silent´ and no bands. With ´--threshold´, windows and bands have ´marked´ |
| ´sim´ | ´probabilities´ | Register name to bit string to probability. With ´--shots´ or ´--statevector´, left out with a note if they cannot be computed |
| | ´counts´ | The same for the samples of ´--shots´ |
| | ´joint_probabilities´, ´joint_counts´ | The same over all registers at once. A key lists them last-declared first, with spaces between |
| | ´statevector´ | ´[real, imaginary]´ for each basis state; qubit 0 is the lowest bit of the index |
| ´stats´, ´--report´ | ´qubits´, ´used_qubits´, ´bits´, ´gates´, ´two_qubit_gates´, ´wide_gates´, ´depth´, ´two_qubit_depth´ | The costs |
| | ´operations´ | Name to count |
| ´--report´ | ´initial_layout´, ´final_layout´ | For each source qubit, in declaration order, the output qubit that holds it |
| | ´target´, ´format´, ´level´, ´source´ | What was asked for, and the source's costs |
| | ´registers´, ´renamed_inputs´, ´keeps_global_phase´ | Where each classical register went, the inputs' new names, and whether the phase is kept |
| | ´verification´ | ´status´ (´verified´ or ´skipped´), ´methods´ and ´error_bound´; see [verification.md](verification.md) |
`

func TestPageIsFresh(t *testing.T) {
	page := fmt.Sprintf(pageStart, mostShown)
	for _, command := range leaves((&session{}).root()) {
		page += commandSection(command)
	}
	page += "\n## Limits\n\nEvery command that reads a program takes these flags. A program that passes a limit gets status 2.\n"
	page += flagTable(limitFlags()) + fmt.Sprintf(pageEnd, jsonVersion)
	snapshot.File(t, "../../docs/cli.md", []byte(strings.ReplaceAll(page, "´", "`")))
}

func leaves(command *cli.Command) []*cli.Command {
	if len(command.Commands) == 0 {
		return []*cli.Command{command}
	}
	var all []*cli.Command
	for _, sub := range command.Commands {
		all = append(all, leaves(sub)...)
	}
	return all
}

func commandSection(command *cli.Command) string {
	var own []cli.Flag
	for _, flag := range command.Flags {
		if !strings.HasPrefix(flag.Names()[0], "max-") {
			own = append(own, flag)
		}
	}
	summary := strings.ToUpper(command.Usage[:1]) + command.Usage[1:] + ".\n" + command.Description
	return fmt.Sprintf("\n## ´%s´\n\n%s\n\n    %s\n%s",
		strings.TrimSpace(fullName(command)+" "+command.ArgsUsage), strings.TrimSpace(summary), command.UsageText, flagTable(own))
}

func flagTable(flags []cli.Flag) string {
	if len(flags) == 0 {
		return ""
	}
	table := "\n| Flag | Does |\n|---|---|\n"
	for _, flag := range flags {
		spelling, usage, _ := strings.Cut(describeFlag(flag.(describedFlag)), "\t")
		table += fmt.Sprintf("| ´%s´ | %s |\n", spelling, strings.ReplaceAll(usage, "*", `\*`))
	}
	return table
}
