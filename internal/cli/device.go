package cli

import (
	"errors"
	"os"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

// deviceFlags say what the device is. The purpose starts the help of --target.
func deviceFlags(purpose string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "target", Usage: purpose + " `TARGET`: one of walshc targets, or an IBM configuration or Braket capabilities file"},
		&cli.StringFlag{Name: "calibration", Usage: "take an IBM device's errors and dead parts from its properties `FILE`"},
		&cli.StringFlag{Name: "coupling", Usage: "use only `LINKS`: line:N, ring:N, grid:RxC, or a list such as 0-1,1-2,3>2"},
		&cli.StringFlag{Name: "basis", Usage: "use only `GATES`, such as rz,sx,x,cx; or keep, to lower no gate that the format has"},
		&cli.BoolFlag{Name: "fractional", Usage: "use IBM's fractional rx and rzz too"},
	}
}

func hasDeviceFlag(c *cli.Command) bool { return firstSet(c, deviceFlags("")) != "" }

func applyDeviceFlags(c *cli.Command, o *backends.Options) (err error) {
	o.Coupling, o.Fractional = c.String("coupling"), c.Bool("fractional")
	o.Basis = strings.Fields(strings.ReplaceAll(c.String("basis"), ",", " "))
	if o.Device, err = loadTarget(c.String("target")); err != nil {
		return err
	}
	if path := c.String("calibration"); c.IsSet("calibration") {
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if o.Device, err = o.Device.WithCalibration(path, data); err != nil {
			return err
		}
	}
	for _, written := range []string{"o", "report"} {
		for _, read := range []string{"target", "calibration"} {
			if _, err := backends.TargetNamed(c.String(read)); err == nil {
				continue
			}
			if err := refuseOverwrite(c, written, c.String(read), "the device's file"); err != nil {
				return err
			}
		}
	}
	if o.TrivialLayout = c.String("initial-layout") == "trivial"; c.IsSet("initial-layout") && !o.TrivialLayout {
		o.InitialLayout, err = parseLayout(c.String("initial-layout"))
	}
	return err
}

// loadTarget prefers a built-in name, and takes what is neither that nor like a path for a misspelt one.
func loadTarget(name string) (*backends.Target, error) {
	target, unknown := backends.TargetNamed(name)
	if unknown == nil {
		return target, nil
	}
	data, err := os.ReadFile(name)
	switch {
	case err == nil:
		return backends.ReadTarget(name, data)
	case strings.ContainsAny(name, `./\`):
		return nil, err
	}
	if problem, ok := errors.AsType[*ir.Diagnostic](unknown); ok {
		var names []string
		for _, known := range backends.Targets() {
			names = append(names, known.Name)
		}
		return nil, suggest(problem.WithHint("%s; or give the path of a device's own file", problem.Hint), name, names)
	}
	return nil, unknown
}

// parseLayout also takes a list as a header or a report gives it, in brackets.
func parseLayout(text string) ([]ir.Qubit, error) {
	var layout []ir.Qubit
	for item := range strings.SplitSeq(strings.Trim(text, "[]"), ",") {
		q, err := strconv.ParseUint(strings.TrimPrefix(strings.TrimSpace(item), "$"), 10, 31)
		if err != nil {
			return nil, usageErrorf("--initial-layout takes qubits such as 3,4,5, or the word trivial; got %q", text)
		}
		layout = append(layout, ir.Qubit(q))
	}
	return layout, nil
}
