package scenario

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"

	"credence/internal/files/textfile"
)

// Source gives a scenario every file that it reads: its own, those that it includes, and its tables.
type Source interface {
	// Read returns a file's bytes, or a refusal with code.
	Read(ctx context.Context, path, code string) ([]byte, error)
	// Mode says what kind of file a path leads to.
	Mode(path string) (fs.FileMode, error)
	// Resolve returns the one path that all ways to a file share, which has no links. Read accepts it.
	Resolve(path string) string
}

type sourceKey struct{}

// WithSource returns a context under which scenarios are read from source, and not from the disk.
func WithSource(ctx context.Context, source Source) context.Context {
	return context.WithValue(ctx, sourceKey{}, source)
}

func sourceOf(ctx context.Context) Source {
	if source, isSet := ctx.Value(sourceKey{}).(Source); isSet {
		return source
	}
	return disk{}
}

type disk struct{}

func (disk) Read(ctx context.Context, path, code string) ([]byte, error) {
	return textfile.Read(ctx, path, code)
}

func (disk) Mode(path string) (fs.FileMode, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Mode(), nil
}

func (disk) Resolve(path string) string {
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		// Join would take a leading .. from the working folder's name, which may be a link.
		path = working + string(filepath.Separator) + path
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return filepath.Clean(path)
}

// Reads reports whether a path on the disk leads to one of the files that s reads besides its own.
func (s *Scenario) Reads(path string) bool {
	target := disk{}.Resolve(path)
	for _, file := range s.Files {
		if file != s.File.Path && (disk{}).Resolve(file) == target {
			return true
		}
	}
	return false
}
