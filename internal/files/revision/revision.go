// Package revision reads files as they were at a git revision, and leaves the work tree alone.
package revision

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/textfile"
)

// Files is what a checkout of one revision would leave on the disk. It is a scenario.Source.
type Files struct {
	// Untracked lists the files that were read from the disk, since git ignores them or they lie elsewhere.
	Untracked []string

	name, top, tree string
	entries         map[string]entry // by their paths from top, with slashes
}

type entry struct {
	mode           fs.FileMode
	object, target string // the target of a link
}

// Open returns the files at a revision of the repository that holds a path.
func Open(ctx context.Context, name, inside string) (*Files, error) {
	folder := inside
	if info, err := os.Stat(inside); err != nil || !info.IsDir() {
		folder, _ = filepath.Split(inside)
	}
	top, err := git(ctx, cmp.Or(folder, "."), "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, diag.New(diag.Usage, "--since needs %s to lie in a git repository: %v", inside, err)
	}
	f := &Files{name: name, top: filepath.FromSlash(strings.TrimSuffix(top, "\n")), entries: map[string]entry{}}
	tree, err := git(ctx, f.top, "rev-parse", "--verify", "--quiet", "--end-of-options", name+"^{tree}")
	if err != nil {
		return nil, diag.New(diag.Usage, "git knows no revision %q here; in a shallow clone, fetch it first", name)
	}
	f.tree = strings.TrimSpace(tree)
	return f, f.list(ctx)
}

func (f *Files) list(ctx context.Context) error {
	listing, err := git(ctx, f.top, "ls-tree", "-r", "-t", "-z", f.tree)
	f.entries["."] = entry{mode: fs.ModeDir}
	for line := range strings.SplitSeq(strings.TrimSuffix(listing, "\x00"), "\x00") {
		about, name, _ := strings.Cut(line, "\t")
		fields := strings.Fields(about)
		if len(fields) != 3 || err != nil {
			break
		}
		e := entry{object: fields[2]}
		switch fields[0] {
		case "040000":
			e.mode = fs.ModeDir
		case "160000":
			e.mode = submodule
		case "120000":
			e.mode = fs.ModeSymlink
			e.target, err = git(ctx, f.top, "cat-file", "blob", e.object)
		}
		f.entries[name] = e
	}
	if err != nil {
		return diag.New(diag.Usage, "cannot list the files at %s: %v", f.name, err)
	}
	return nil
}

const submodule = fs.ModeDir | fs.ModeIrregular

// tracked returns the name that git has for a resolved path, if that lies in the repository.
func (f *Files) tracked(resolved string) (name string, isInside bool) {
	name, err := filepath.Rel(f.top, resolved)
	return filepath.ToSlash(name), err == nil && filepath.IsLocal(name)
}

// Resolve follows the links in a path as they were at the revision.
func (f *Files) Resolve(file string) string {
	const mostLinks = 40
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(file) {
		file = working + string(filepath.Separator) + file
	}
	resolved, steps := rootAndSteps(file)
	for links := 0; len(steps) > 0; {
		next := filepath.Join(resolved, steps[0])
		steps = steps[1:]
		target := f.linkTarget(next)
		if target == "" || links == mostLinks {
			resolved = next
			continue
		}
		links++
		root, more := rootAndSteps(target)
		if steps = append(more, steps...); filepath.IsAbs(target) {
			resolved = root
		}
	}
	return resolved
}

func rootAndSteps(file string) (root string, steps []string) {
	volume := filepath.VolumeName(file)
	return volume + string(filepath.Separator), strings.Split(filepath.ToSlash(file[len(volume):]), "/")
}

func (f *Files) linkTarget(file string) string {
	if name, isInside := f.tracked(file); isInside {
		return f.entries[name].target
	}
	target, _ := os.Readlink(file) // empty if it is no link
	return target
}

// Mode says what kind of file a path led to.
func (f *Files) Mode(file string) (fs.FileMode, error) {
	name, isInside := f.tracked(f.Resolve(file))
	if e, exists := f.entries[name]; exists && isInside {
		return e.mode, nil
	}
	if isInside {
		return 0, fs.ErrNotExist
	}
	info, err := os.Stat(file)
	if err != nil {
		return 0, err
	}
	return info.Mode(), nil
}

// Former returns the path that a file had at the revision, or "" unless git takes it to be renamed since.
func (f *Files) Former(ctx context.Context, file string) string {
	name, isInside := f.tracked(f.Resolve(file))
	args := []string{"diff-index", "--find-renames", "--diff-filter=R", "--name-status", "-z", f.tree, "--"}
	listing, err := git(ctx, f.top, args...)
	if err != nil || !isInside {
		return ""
	}
	for rename := range slices.Chunk(strings.Split(listing, "\x00"), 3) { // a score, the old name and the new
		if len(rename) == 3 && rename[2] == name {
			return f.fromHere(filepath.Join(f.top, rename[1]))
		}
	}
	return ""
}

// fromHere shortens a resolved path to one from the working folder.
func (f *Files) fromHere(resolved string) string {
	if short, err := filepath.Rel(f.Resolve("."), resolved); err == nil {
		return short
	}
	return resolved
}

// Read returns a file's bytes as a checkout would write them, or a refusal with code.
func (f *Files) Read(ctx context.Context, file, code string) ([]byte, error) {
	resolved := f.Resolve(file)
	name, isInside := f.tracked(resolved)
	e, exists := f.entries[name]
	switch {
	case !isInside || !exists && f.isIgnored(ctx, name):
		f.Untracked = append(f.Untracked, file)
		return textfile.Read(ctx, resolved, code)
	case !exists && f.inSubmodule(name):
		return nil, diag.New(code, "%s lies in a submodule, which --since cannot read; compare two checkouts", file)
	case !exists || !e.mode.IsRegular():
		return nil, diag.New(code, "there is no file %s", file)
	}
	var content []byte
	args := []string{"cat-file", "--filters", "--path=" + name, e.object}
	err := run(ctx, f.top, args, func(out io.Reader) (err error) {
		content, err = textfile.ReadAll(ctx, out, 0, file, code)
		return err
	})
	if _, isRefusal := errors.AsType[*diag.Error](err); err != nil && !isRefusal {
		return nil, textfile.Refusal(file, code, "read", err)
	}
	return content, err
}

func (f *Files) isIgnored(ctx context.Context, name string) bool {
	_, err := git(ctx, f.top, "check-ignore", "--quiet", "--", "./"+name)
	return err == nil
}

func (f *Files) inSubmodule(name string) bool {
	for name != "." && f.entries[name].mode != submodule {
		name = path.Dir(name)
	}
	return name != "."
}

func git(ctx context.Context, folder string, args ...string) (string, error) {
	var text strings.Builder
	err := run(ctx, folder, args, func(out io.Reader) error {
		_, err := io.Copy(&text, out)
		return err
	})
	return text.String(), err
}

// run hands the output of git to read, and stops git if read fails.
func run(ctx context.Context, folder string, args []string, read func(io.Reader) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, "git", args...)
	command.Dir, command.Stderr = folder, &complaint
	out, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	unread := read(out)
	if unread != nil {
		stop()
	}
	if err := command.Wait(); err != nil && unread == nil {
		first, _, _ := strings.Cut(complaint.String(), "\n")
		return fmt.Errorf("git: %s", cmp.Or(first, err.Error()))
	}
	return unread
}
