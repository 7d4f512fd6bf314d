package scenario

import (
	"context"
	"path/filepath"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/table"
	"credence/internal/files/yamldoc"
)

// maxIncluded bounds the number of files that one scenario includes, and so also their depth.
const maxIncluded = 10_000

// Include is an entry of a scenario's include.
type Include struct {
	Node *yaml.Node
	Path string // from the working folder
}

func (f *File) readInclude(n *yaml.Node) Include {
	if f.Name(n, "a file to include") == "" {
		f.Fail(n, diag.Scenario, "this entry of include names no file")
	}
	return Include{n, f.beside(n.Value)}
}

// beside returns the path of a file that f names.
func (f *File) beside(spelled string) string {
	if filepath.IsAbs(spelled) || spelled == "" {
		return spelled
	}
	return filepath.Join(f.folder, filepath.FromSlash(spelled))
}

// gatherer follows includes, depth first.
type gatherer struct {
	source Source
	files  []*File // each after those that it includes
	done   map[string]bool
	open   map[string]int // for each file on the way, where its step is in way
	way    []includeStep
	size   int // of the included files, with their YAML aliases expanded
}

type includeStep struct {
	from *File
	Include
}

func (s includeStep) pos() diag.Pos { return s.from.Pos(s.Node) }

// gather returns the files that f includes, each once and after those that it includes, and then f.
func (f *File) gather(ctx context.Context) ([]*File, error) {
	if len(f.Includes) == 0 {
		return []*File{f}, nil
	}
	g := &gatherer{source: sourceOf(ctx), done: map[string]bool{}, open: map[string]int{}}
	err := g.visit(ctx, f, g.source.Resolve(f.Path))
	return g.files, err
}

func (g *gatherer) visit(ctx context.Context, f *File, identity string) error {
	g.open[identity] = len(g.way)
	for _, include := range f.Includes {
		step := includeStep{f, include}
		g.way = append(g.way, step)
		if err := g.follow(ctx, step); err != nil {
			return err
		}
		g.way = g.way[:len(g.way)-1]
	}
	delete(g.open, identity)
	g.done[identity] = true
	g.files = append(g.files, f)
	return nil
}

func (g *gatherer) follow(ctx context.Context, step includeStep) error {
	if err := budget.Stopped(ctx); err != nil {
		return err
	}
	identity := g.source.Resolve(step.Path)
	if start, isOpen := g.open[identity]; isOpen {
		return cycleOf(g.way[start:])
	}
	if g.done[identity] {
		return nil
	}
	if len(g.done)+len(g.open) > maxIncluded {
		return diag.At(step.pos(), diag.Limit, "a scenario may include only %d files; join some of them", maxIncluded)
	}
	included, err := step.read(ctx, identity)
	if err != nil {
		return diag.Placed(err, step.pos())
	}
	g.size += max(len(included.content), included.Size)
	if mib := budget.LimitsOf(ctx).FileMiB; g.size>>20 >= mib {
		return diag.At(step.pos(), diag.Limit,
			"the included files are together larger than %d MiB; raise --max-file-mib", mib)
	}
	return g.visit(ctx, included, identity)
}

func cycleOf(steps []includeStep) error {
	first, last := steps[0], steps[len(steps)-1]
	if len(steps) == 1 {
		return diag.At(last.pos(), diag.Scenario, "this file includes itself; remove %s", last.Node.Value)
	}
	through := ""
	if len(steps) > 2 {
		through = ", by way of " + diag.Count(len(steps)-2, "other file")
	}
	return diag.At(last.pos(), diag.Scenario,
		"the includes form a cycle: this file includes %s, which includes it at %s%s; "+
			"move what both need into a file of its own", last.Node.Value, first.pos().Place(), through)
}

// read reads the included file, whose resolved path is identity.
func (s includeStep) read(ctx context.Context, identity string) (*File, error) {
	source := sourceOf(ctx)
	if table.HasExtension(s.Path) {
		return nil, diag.New(diag.Scenario, "%s is a table, so it belongs under data and not under include", s.Path)
	}
	if mode, err := source.Mode(s.Path); err == nil && !mode.IsRegular() {
		return nil, diag.New(diag.Scenario, "%s is no ordinary file; name each file to include", s.Path)
	}
	content, err := source.Read(ctx, s.Path, diag.Scenario)
	if err != nil {
		return nil, err
	}
	if !isYAML(identity) && !isYAML(s.Path) {
		text, err := decodeText(s.Path, content)
		return &File{Document: &yamldoc.Document{Source: text}, Path: s.Path, content: content, bare: true}, err
	}
	return parseIn(s.folderOf(source, identity), s.Path, content)
}

// folderOf returns where the included file really is, so that its paths mean the same however it is reached.
// It is relative if the included path is, since it shows in the names of files.
func (s includeStep) folderOf(source Source, identity string) string {
	if identity == filepath.Join(source.Resolve(s.from.folder), filepath.FromSlash(s.Node.Value)) {
		return filepath.Dir(s.Path) // no link is on the way
	}
	folder := filepath.Dir(identity)
	if relative, err := filepath.Rel(source.Resolve("."), folder); err == nil && !filepath.IsAbs(s.Path) {
		return relative
	}
	return folder
}

func isYAML(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".yaml" || extension == ".yml"
}
