// Command peers prints walshc's two-qubit counts and depths beside Qiskit's and TKET's.
//
//	go run ./golden/peers [-O LEVEL] [-prefer depth] [-device all,heron,nighthawk] [-only REGEXP]
//
// It measures as the peers in corpus/peers.tsv were measured: each circuit less
// its measurements and barriers, in rz sx x and cx or cz, with no calibration, and
// at a tolerance of 1e-4. Every output is checked. The data is in the folder
// that WALSHC_DATA names, by default ../shared.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

const tolerance = 1e-4

// devices are those of the table, by its names.
var devices = map[string]backends.Options{
	"all":       {Basis: []string{"rz", "sx", "x", "cx"}},
	"heron":     {Target: "ibm-heron"},
	"nighthawk": {Target: "ibm-nighthawk"},
}

func main() {
	if err := run(context.Background(), os.Args[1:], cmp.Or(os.Getenv("WALSHC_DATA"), "../shared"), os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, data string, out io.Writer) error {
	flags := flag.NewFlagSet("peers", flag.ContinueOnError)
	number := flags.Int("O", 2, "the optimisation `level`")
	wanted := flags.String("device", "all,heron,nighthawk", "the `devices` to measure on")
	only := flags.String("only", "", "measure only the circuits whose names match this `pattern`")
	prefer := flags.String("prefer", "gates", "the two-qubit `cost` to put first: gates or depth")
	seed := flags.Uint64("seed", 0, "the `seed` of each compile")
	if err := flags.Parse(args); err != nil {
		return err
	}
	level, err := passes.LevelOf(*number)
	if err != nil {
		return err
	}
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	rows, err := readTable(filepath.Join(data, "corpus", "peers.tsv"))
	if err != nil {
		return err
	}
	for device := range strings.SplitSeq(*wanted, ",") {
		chosen := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.device != device || !pattern.MatchString(r.circuit) })
		o, known := devices[device]
		if !known || len(chosen) == 0 {
			return fmt.Errorf("the table has no such circuits for the device %q", device)
		}
		o.Level, o.Prefer, o.Tolerance, o.Seed = level, passes.Preference(*prefer), tolerance, *seed
		printHeading(out, device, *number)
		for i := range chosen {
			if err := chosen[i].measure(ctx, filepath.Join(data, "corpus", "bench"), o); err != nil {
				return fmt.Errorf("%s on %s: %w", chosen[i].circuit, device, err)
			}
			chosen[i].print(out)
		}
		printMeans(out, chosen)
	}
	return nil
}

func (r *row) measure(ctx context.Context, folder string, o backends.Options) error {
	path := filepath.Join(folder, r.circuit+".qasm")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	c, err := backends.Read(path, text, ir.ReadOptions{})
	if err != nil {
		return err
	}
	var gates ir.Block
	for _, op := range c.All() {
		if op.Gate != ir.Measure && op.Gate != ir.Barrier {
			gates.Append(op)
		}
	}
	start := time.Now()
	out, err := backends.Compile(ctx, c.WithBody(&gates), o)
	if err != nil {
		return err
	}
	r.count, r.depth, r.seconds = out.Report.TwoQubitGates, out.Report.TwoQubitDepth, time.Since(start).Seconds()
	return nil
}
