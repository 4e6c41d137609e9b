package cli

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/snapshot"
)

// Scripts depend on each command, on each spelling of its flags, and on which flags take a value.
func TestNoCommandOrFlagIsTakenBack(t *testing.T) {
	root := (&session{}).root()
	var promises []string
	for _, command := range append(leaves(root), root) {
		promises = append(promises, fullName(command))
		for _, flag := range command.Flags {
			for _, name := range flag.Names() {
				words := []string{fullName(command), dashed(name)}
				if flag.(describedFlag).TakesValue() {
					words = append(words, "VALUE")
				}
				promises = append(promises, strings.Join(words, " "))
			}
		}
	}
	snapshot.Growing(t, "testdata/flags.txt", promises)
}
