// Package atomicfile replaces files so that a failure leaves the old ones whole.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is a path and all that it should hold.
type File struct {
	Path string
	Data []byte
}

// Write writes every file beside its destination, and only when all are
// complete moves them into place. A file keeps its mode, and a symbolic link
// keeps pointing at it. A device or a pipe, which cannot be replaced, is
// written to directly.
func Write(files ...File) error {
	var moves []move
	defer func() {
		for _, m := range moves {
			_ = os.Remove(m.from)
		}
	}()
	var streams []File
	for _, file := range files {
		if IsStream(file.Path) {
			streams = append(streams, file)
			continue
		}
		m, err := stage(file)
		if err != nil {
			return failure(file.Path, err)
		}
		moves = append(moves, m)
	}
	for _, file := range streams {
		if err := appendTo(file); err != nil {
			return failure(file.Path, err)
		}
	}
	for ; len(moves) > 0; moves = moves[1:] {
		if err := os.Rename(moves[0].from, moves[0].to); err != nil {
			return failure(moves[0].to, err)
		}
	}
	return nil
}

// IsStream reports whether path is a device, a pipe or an open descriptor.
func IsStream(path string) bool {
	// These may lead to a regular file, which a shell holds open.
	if path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/") {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

type move struct{ from, to string }

func stage(file File) (move, error) {
	path, err := followLinks(file.Path)
	if err != nil {
		return move{}, err
	}
	mode := fs.FileMode(0o666)
	old, err := os.Stat(path)
	replaces := err == nil
	if replaces {
		// A rename would ignore that the file is read-only, or a directory.
		if err := appendTo(File{Path: path}); err != nil {
			return move{}, err
		}
		mode = old.Mode().Perm()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return move{}, err
	}
	dir, _ := filepath.Split(path)
	temporary, err := os.OpenFile(dir+".walshc-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return move{}, err
	}
	_, err = temporary.Write(file.Data)
	if err == nil && replaces {
		// The umask may have narrowed the mode, and a crash must not leave an empty file for the old one.
		err = errors.Join(temporary.Chmod(mode), temporary.Sync())
	}
	if err = errors.Join(err, temporary.Close()); err != nil {
		_ = os.Remove(temporary.Name())
		return move{}, err
	}
	return move{from: temporary.Name(), to: path}, nil
}

// followLinks differs from [filepath.EvalSymlinks] in that the last target need not exist.
func followLinks(path string) (string, error) {
	const longestChain = 40
	for range longestChain {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			// Joining would cancel ".." against a directory that may itself be a link.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

func appendTo(file File) error {
	f, err := os.OpenFile(file.Path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if len(file.Data) > 0 {
		_, err = f.Write(file.Data)
	}
	return errors.Join(err, f.Close())
}

// failure names the user's path, not the temporary one.
func failure(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
