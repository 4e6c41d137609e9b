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
Results go to standard output and messages to standard error, at most %d errors, warnings and notes each for a file.
Colour and progress show only on a terminal, and ´NO_COLOR´ turns colour off. [Installing](install.md#shell-completion) sets up completion.

´compile´ ends with a summary on standard error, unless ´-q´ is given. A command that takes several files goes on after one fails, and ends with the highest status.

´-o´, ´--report´ and ´fmt -w´ replace a file in one step, so a failed or interrupted run leaves the old one whole.
The file keeps its mode, and a symbolic link is followed. Only ´fmt -w´ and ´compile -o´ may replace their own input.

| Status | Meaning |
|---|---|
| 0 | Done |
| 1 | Circuits differ, a budget is exceeded, a golden state does not match, or ´fmt --check´ would change a file |
| 2 | Bad input or usage, or a circuit that the target cannot run. The message gives the place and the cause |
| 3 | ´diff´ could not decide |
| 4 | A bug in walshc, such as an output that failed its check. Nothing is written |
| 130 | Interrupted |
| 141 | The reader of standard output has gone, as after ´head´. There is no message; on Unix this is ´SIGPIPE´ |
`

const pageEnd = `
## JSON

Each result has ´"version": %d´. New keys may appear within a version.
´estimate´ prints what ´band´ does. [Diff](diff.md) has the keys of ´diff´, and [Estimation](estimation.md) those of ´plan.json´.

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
| | ´method´ | How it was simulated; see [simulation.md](simulation.md) |
| | ´statevector´ | ´[real, imaginary]´ for each basis state; qubit 0 is the lowest bit of the index |
| ´stats´, ´--report´ | ´qubits´, ´used_qubits´, ´bits´, ´gates´, ´two_qubit_gates´, ´wide_gates´, ´depth´, ´two_qubit_depth´ | The costs |
| | ´operations´ | Name to count |
| ´stats´ | ´file´ | The name given |
| ´--report´ | ´initial_layout´, ´final_layout´ | For each source qubit, in declaration order, the output qubit that holds it |
| | ´target´, ´format´, ´level´, ´source´ | What was asked for, and the source's costs |
| | ´registers´, ´renamed_inputs´, ´keeps_global_phase´ | Where each classical register went, the inputs' new names, and whether the phase is kept |
| | ´verification´ | ´status´ (´verified´ or ´skipped´), ´methods´ and ´error_bound´; see [verification.md](verification.md) |
| | ´estimate´ | With a calibration, ´success_probability´ and ´duration_seconds´; see [hardware.md](hardware.md) |
| ´--report´ with ´--out-dir´ | ´files´, ´failed´ | Each compiled file's report, with its ´file´ and ´output´; and the names of the other files |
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

// preparations make what an example needs. The manual's test runs the page's commands in order.
var preparations = map[string]string{
	"estimate": "walshc band testdata/pulse.txt --band 1:16 --estimate mlqae --plan plan --target ibm-heron\n",
}

func TestEveryCommandHasAnExampleOfItself(t *testing.T) {
	for _, command := range leaves((&session{}).root()) {
		if !strings.HasPrefix(strings.Replace(command.UsageText, "--version", "version", 1), fullName(command)) {
			t.Errorf("%s has the example %q", fullName(command), command.UsageText)
		}
	}
}

func commandSection(command *cli.Command) string {
	var own []cli.Flag
	for _, flag := range command.Flags {
		if !isLimit(flag) {
			own = append(own, flag)
		}
	}
	summary := strings.ToUpper(command.Usage[:1]) + command.Usage[1:] + ".\n" + command.Description
	return fmt.Sprintf("\n## ´%s´\n\n%s\n\n´´´sh\n%s\n´´´\n%s",
		strings.TrimSpace(fullName(command)+" "+command.ArgsUsage), strings.TrimSpace(summary), preparations[command.Name]+command.UsageText, flagTable(own))
}

func flagTable(flags []cli.Flag) string {
	if len(flags) == 0 {
		return ""
	}
	table := "\n| Flag | Does |\n|---|---|\n"
	for _, flag := range flags {
		spelling, usage := describeFlag(flag.(describedFlag))
		table += fmt.Sprintf("| ´%s´ | %s |\n", spelling, strings.ReplaceAll(usage, "*", `\*`))
	}
	return table
}
