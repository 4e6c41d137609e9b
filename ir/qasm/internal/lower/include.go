package lower

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/internal/include"
)

// includes tracks the files being read.
type includes struct {
	current reading
	// open holds the included files that are not finished; loaded, every one by its path.
	open   []os.FileInfo
	loaded map[string]ir.File
}

type reading struct {
	file ir.File
	// started is set after the first statement.
	started bool
}

// include reads a file. The two standard libraries are built in, since copies of them in the wild disagree.
func (l *lowerer) include(name string, pos ir.Pos) {
	l.includedAny = true
	switch name {
	case "stdgates.inc":
		l.needUndefined(standardGates(), name, pos)
		l.standard = true
		return
	case "qelib1.inc":
		l.needUndefined(qelibGates(), name, pos)
		l.qelib = true
		return
	}
	path, info := l.findInclude(name, pos)
	switch {
	case slices.ContainsFunc(l.open, func(open os.FileInfo) bool { return os.SameFile(open, info) }) || path == filepath.Clean(l.current.file.Name):
		l.stop(l.sources.Errorf(pos, "include", "%s includes itself", name))
	case len(l.open) >= l.limits.IncludeDepth:
		l.fail(pos, "limit", "includes nest more than %d deep; --max-include-depth raises the limit", l.limits.IncludeDepth)
	}
	file := l.load(path, pos)
	l.spend(pos, 1000+len(file.Text))
	l.open = append(l.open, info)
	l.file(file)
	l.open = l.open[:len(l.open)-1]
}

func (l *lowerer) needUndefined(lib library, file string, pos ir.Pos) {
	for _, name := range slices.Sorted(maps.Keys(lib)) {
		if sym := l.globals.find(name); sym != nil && sym.gate != nil {
			l.record(l.sources.Errorf(pos, "redeclared", "%s defines %s, which the program has defined already", file, name))
		}
	}
}

func (l *lowerer) findInclude(name string, pos ir.Pos) (string, os.FileInfo) {
	path, info, err := include.Find(name, l.current.file.Name, l.options.IncludePath)
	if errors.Is(err, fs.ErrNotExist) {
		l.stop(l.sources.Errorf(pos, "include", "cannot find the included file %s", name).
			WithHint("it is not beside this file or on the include path").Suggest(name, []string{"stdgates.inc", "qelib1.inc"}))
	} else if err != nil {
		l.stop(l.sources.Errorf(pos, "include", "cannot include %s: %v", name, err))
	}
	return path, info
}

func (l *lowerer) load(path string, pos ir.Pos) ir.File {
	if file, ok := l.loaded[path]; ok {
		return file
	}
	data, err := os.ReadFile(path)
	if err != nil {
		l.stop(l.sources.Errorf(pos, "include", "cannot include %s: %v", path, err))
	}
	file, err := l.sources.Add(path, data)
	if err != nil {
		l.recordError(err)
		l.halted = true
		panic(abandon{})
	}
	if l.loaded == nil {
		l.loaded = map[string]ir.File{}
	}
	l.loaded[path] = file
	l.stepsLeft += stepsPerByte * int64(len(data))
	return file
}
