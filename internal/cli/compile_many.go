package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/circuitfiles"
	"github.com/walshc-project/walshc/ir"
)

// batchReport is what --report writes with --out-dir.
type batchReport struct {
	Version int          `json:"version"`
	Files   []fileReport `json:"files"`
	Failed  []string     `json:"failed"`
}

type fileReport struct {
	File   string `json:"file"`
	Output string `json:"output"`
	backends.Report
}

// compileInto writes each output as soon as it is checked.
func (s *session) compileInto(ctx context.Context, c *cli.Command, o backends.Options) error {
	// Bad options are reported once, not for each file.
	if _, err := backends.DeviceOf(o); err != nil {
		return err
	}
	outputs, err := outputPaths(c, circuitfiles.Extension(cmp.Or(o.Format, o.Device.Format)))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(c.String("out-dir"), 0o777); err != nil {
		return err
	}
	report, written := batchReport{Version: jsonVersion, Files: []fileReport{}}, map[string]bool{}
	outcome := s.eachFile(c, func(name string, data []byte, read ir.ReadOptions) error {
		source, err := s.parse(name, data, read)
		if err != nil {
			return err
		}
		out, err := s.compileWithProgress(ctx, source, o)
		if err != nil {
			return err
		}
		s.show(out.Notes...)
		if err := s.replace(ctx, []atomicfile.File{{Path: outputs[name], Data: out.Text}}); err != nil {
			return err
		}
		report.Files, written[name] = append(report.Files, fileReport{name, outputs[name], out.Report}), true
		s.summarise(name, out.Report)
		return nil
	})
	report.Failed = slices.DeleteFunc(c.Args().Slice(), func(name string) bool { return written[name] })
	if len(report.Failed) > 0 && ctx.Err() == nil {
		s.show(&ir.Diagnostic{Code: "not-compiled", Message: "not compiled, so any earlier output stays: " + strings.Join(report.Failed, ", ")})
	}
	if !c.IsSet("report") {
		return outcome
	}
	text, err := marshal(report)
	if err == nil {
		err = s.write(ctx, atomicfile.File{Path: c.String("report"), Data: text})
	}
	return asError(max(s.report(outcome), s.report(err)))
}

// outputPaths maps each source to its output, and refuses a run in which one file would replace another.
func outputPaths(c *cli.Command, extension string) (map[string]string, error) {
	if c.IsSet("o") {
		return nil, usageErrorf("-o names one output and --out-dir names them all; give one of them")
	}
	inputs := filesBySize(append(c.Args().Slice(), c.String("target"), c.String("calibration")))
	outputs, sourceOf := map[string]string{}, map[string]string{}
	for _, source := range c.Args().Slice() {
		if source == standardStream {
			return nil, usageErrorf("--out-dir names each output after its file, and standard input has no name")
		}
		output := filepath.Join(c.String("out-dir"), strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))+extension)
		// On macOS and Windows, names that differ only in case are one file.
		if other, taken := sourceOf[strings.ToLower(output)]; taken {
			return nil, usageErrorf("%s and %s would both be written to %s", other, source, output).WithHint("compile them in separate runs, each with its own --out-dir")
		}
		if old, err := os.Stat(output); err == nil && slices.ContainsFunc(inputs[old.Size()], func(input os.FileInfo) bool { return os.SameFile(old, input) }) {
			return nil, usageErrorf("--out-dir %s would overwrite the input %s", c.String("out-dir"), output)
		}
		if err := refuseOverwrite(c, "report", output, "a compiled circuit"); err != nil {
			return nil, err
		}
		outputs[source], sourceOf[strings.ToLower(output)] = output, source
	}
	return outputs, nil
}

// filesBySize spares comparing every output with every input.
func filesBySize(paths []string) map[int64][]os.FileInfo {
	files := map[int64][]os.FileInfo{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			files[info.Size()] = append(files[info.Size()], info)
		}
	}
	return files
}
