package textfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"credence/internal/base/diag"
)

// Replace writes a file in one step: a reader sees the old content or the new. A file that is
// there keeps its permissions, and a link to one stays a link.
func Replace(path string, content []byte) error {
	target, mode := path, fs.FileMode(0o644)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	if info, err := os.Stat(target); err == nil {
		mode = info.Mode()
		if !mode.IsRegular() {
			return diag.New(diag.Usage, "cannot write %s: it is no ordinary file", path)
		}
	}
	file, err := os.CreateTemp(filepath.Dir(target), ".credence-*")
	if err != nil {
		return Refusal(path, diag.Usage, "write", err)
	}
	if err = errors.Join(file.Chmod(mode), fill(file, content)); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		return Refusal(path, diag.Usage, "write", errors.Join(err, os.Remove(file.Name())))
	}
	return nil
}

// Holds reports whether the file at path has some content, or is gone and so has nothing to lose.
func Holds(path string, content []byte) bool {
	found, err := os.ReadFile(path)
	return errors.Is(err, fs.ErrNotExist) || err == nil && bytes.Equal(found, content)
}

// EncodeLike returns text with the encoding and the byte-order mark of a file that was decoded with
// none declared. It does not fit if that encoding lacks one of its characters.
func EncodeLike(original []byte, text string) (content []byte, fits bool) {
	rest, chosen := unmark(original, nil)
	mark := slices.Clip(original[:len(original)-len(rest)])
	if chosen == nil && utf8.Valid(rest) {
		return []byte(text), true
	}
	if chosen == nil {
		chosen = charmap.Windows1252
	}
	encoded, err := chosen.NewEncoder().String(text)
	return append(mark, encoded...), err == nil
}

func fill(file *os.File, content []byte) error {
	_, err := file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

// Create writes a new file, and refuses to replace one.
func Create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return diag.New(diag.Usage, "%s is there already, and stays as it is; choose another name with --out", path)
	}
	if err != nil {
		return Refusal(path, diag.Usage, "write", err)
	}
	if err := fill(file, content); err != nil {
		return Refusal(path, diag.Usage, "write", errors.Join(err, os.Remove(path)))
	}
	return nil
}

// File is a name and its content.
type File struct {
	Name    string
	Content []byte
}

// CreateFolder writes files into a folder that is new or empty: all of them, or none.
func CreateFolder(path string, files []File) (err error) {
	entries, err := os.ReadDir(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	if isNew {
		err = os.MkdirAll(path, 0o755)
	}
	if err != nil {
		return Refusal(path, diag.Usage, "write", err)
	}
	if len(entries) > 0 {
		return diag.New(diag.Usage, "%s is not empty; give --out a new or empty folder, "+
			"so that nothing is overwritten or handed on by mistake", path)
	}
	var written []string
	if isNew {
		written = append(written, path)
	}
	for _, file := range files {
		name := filepath.Join(path, file.Name)
		if err = Create(name, file.Content); err != nil {
			for i := len(written) - 1; i >= 0; i-- {
				err = errors.Join(err, os.Remove(written[i]))
			}
			return err
		}
		written = append(written, name)
	}
	return nil
}

// Relative returns path as a file in folder would name it.
func Relative(folder, path string) string {
	from, _ := filepath.Abs(folder) // it fails only without a working folder, and then Rel does
	to, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(from, to); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// Same reports whether two paths lead to one place.
func Same(a, b string) bool { return Relative(a, b) == "." }
