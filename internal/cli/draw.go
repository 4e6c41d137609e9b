package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/draw"
	"github.com/walshc-project/walshc/ir"
)

func (s *session) drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", ArgsUsage: "[FILE]", Usage: "draw a circuit, or its place on a device, as text or SVG",
		Description: "With a device, the picture is its lattice and the qubits that FILE uses. A FILE that is not on\n" +
			"the device's qubits is compiled first, as compile would with the same flags.",
		UsageText: "walshc draw circuit.qasm --target ibm-heron -o lattice.svg",
		Flags: withReadFlags(slices.Concat([]cli.Flag{
			outputFlag("write to `FILE`, as SVG if its name ends in .svg"),
			&cli.BoolFlag{Name: "svg", Usage: "write SVG, whatever the name"},
			&cli.BoolFlag{Name: "ascii", Usage: "use only ASCII (default: for text, where the locale is not UTF-8)"},
			&cli.IntFlag{Name: "width", Usage: fmt.Sprintf("wrap at `N` characters (default: the terminal's, else %d; in SVG, %d)", draw.DefaultTextWidth, draw.DefaultSVGWidth)},
			&cli.IntFlag{Name: "skip", Usage: "start after the first `N` operations"},
			positiveFlag("limit", fmt.Sprintf("draw at most `N` operations (default %d, and fewer of a very wide circuit)", draw.DefaultLimit)),
			&cli.BoolFlag{Name: "lattice", Usage: "draw a compiled file's lattice, guessing the device if none is given"},
			setFlag(),
		}, deviceFlags("draw the lattice of"), placementFlags(), searchFlags())...),
		Action: s.draw,
	}
}

func (s *session) draw(ctx context.Context, c *cli.Command) error {
	o, err := s.drawOptions(c)
	if err != nil {
		return err
	}
	circuit := &ir.Circuit{}
	if c.Args().Present() {
		if circuit, err = s.readCircuit(c); err != nil {
			return err
		}
	} else if !hasDeviceFlag(c) {
		return usageErrorf("%s needs a FILE or a --target", fullName(c)).WithHint("for example: %s", c.UsageText)
	}
	var picture []byte
	if hasDeviceFlag(c) || c.Bool("lattice") {
		picture, err = s.drawLattice(ctx, c, circuit, o)
	} else if flag := firstSet(c, slices.Concat(placementFlags(), searchFlags())); flag != "" {
		err = usageErrorf("%s needs a --target: a circuit is drawn as it stands", dashed(flag))
	} else {
		picture, err = draw.Circuit(circuit, o)
	}
	if err != nil {
		return err
	}
	return s.write(ctx, outputFile(c, picture))
}

func (s *session) drawOptions(c *cli.Command) (draw.Options, error) {
	extension := strings.ToLower(filepath.Ext(c.String("o")))
	o := draw.Options{SVG: c.Bool("svg") || extension == ".svg", ASCII: c.Bool("ascii"), Width: c.Int("width"), Skip: c.Int("skip"), Limit: c.Int("limit")}
	if slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg", ".eps", ".tex"}, extension) {
		return o, usageErrorf("%s writes text or SVG, not %s", fullName(c), extension).WithHint("write an .svg file, and convert that")
	}
	if c.IsSet("width") && o.Width < draw.NarrowestWidth {
		return o, usageErrorf("--width must be at least %d, got %d", draw.NarrowestWidth, o.Width)
	}
	if !o.SVG && !c.IsSet("ascii") {
		o.ASCII = !localeIsUTF8()
	}
	if !o.SVG && isStandardOutput(outputFile(c, nil).Path) {
		o.Width = cmp.Or(o.Width, columnsOf(s.stdout))
	}
	return o, refuseOverwrite(c, "o", c.Args().First(), "the circuit")
}

func (s *session) drawLattice(ctx context.Context, c *cli.Command, circuit *ir.Circuit, o draw.Options) ([]byte, error) {
	if c.IsSet("skip") || c.IsSet("limit") {
		return nil, usageErrorf("--skip and --limit are for a circuit's diagram, and a lattice shows the whole circuit")
	}
	p := draw.Placement{Circuit: circuit}
	for _, target := range backends.Targets() {
		device, err := backends.DeviceOf(backends.Options{Device: &target})
		if err != nil {
			return nil, err
		}
		p.Family = append(p.Family, device)
	}
	var err error
	if hasDeviceFlag(c) {
		err = s.place(ctx, c, &p)
	} else {
		p.Device, err = s.guessDevice(circuit, p.Family)
	}
	if err != nil {
		return nil, err
	}
	return draw.Lattice(p, o)
}

// place gives p the device of the flags, and compiles a circuit that is not yet on it.
func (s *session) place(ctx context.Context, c *cli.Command, p *draw.Placement) error {
	o, err := compileOptions(c)
	if err != nil {
		return err
	}
	if p.Device, err = backends.DeviceOf(o); err != nil {
		return err
	}
	if p.Device.Qubits == 0 {
		return usageErrorf("%s has no qubits of its own to draw", o.Device.Name).WithHint("give a device or a --coupling; or compile first, and draw the output")
	}
	if o.Coupling != "" {
		p.Device.Name, p.Family = "--coupling", nil
		if strings.Contains(o.Coupling, ":") {
			p.Device.Name = o.Coupling
		}
	}
	if p.Circuit.NumQubits() == 0 || p.Circuit.PhysicalQubits > 0 || draw.LooksCompiledFor(p.Circuit, p.Device) {
		return nil
	}
	out, err := s.compileWithProgress(ctx, p.Circuit, o)
	if err != nil {
		return err
	}
	p.Source, p.Circuit = p.Circuit, out.Circuit
	// A circuit that has not moved reads back with no layout.
	p.Circuit.Layout = &ir.Layout{Initial: out.Report.InitialLayout, Final: out.Report.FinalLayout}
	return nil
}

// guessDevice goes by the width and the gates, since a compiled file's header does not name its target.
func (s *session) guessDevice(circuit *ir.Circuit, builtIn []ir.Device) (ir.Device, error) {
	if circuit.Layout == nil && circuit.PhysicalQubits == 0 {
		return ir.Device{}, usageErrorf("the circuit is not on a device's qubits").WithHint("give a --target to see where it would go")
	}
	guess, message := ir.Device{Name: "An unknown device"}, "the circuit fits no built-in device, so only the qubits and links that it uses are drawn"
	if i := slices.IndexFunc(builtIn, func(d ir.Device) bool { return draw.LooksCompiledFor(circuit, d) }); i >= 0 {
		guess, message = builtIn[i], "the circuit fits "+builtIn[i].Name+", which is drawn"
	}
	s.show(circuit.Sources.Notef(ir.NoPos, "%s; give --target or --coupling to say which device it is for", message))
	return guess, nil
}
