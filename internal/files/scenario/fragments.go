package scenario

import (
	"context"
	"slices"
)

// WithoutFragments returns paths less the files that have no tests and that one of the remaining files includes.
// Such a file need not load alone, and a fault in it shows when that other file loads.
func WithoutFragments(ctx context.Context, paths []string) []string {
	if len(paths) < 2 {
		return paths
	}
	source := sourceOf(ctx)
	g := includeGraph{source: source, includes: map[string][]string{}, tested: map[string]bool{}}
	for _, path := range paths {
		if mode, err := source.Mode(path); err != nil || !mode.IsRegular() {
			continue // a pipe can be read only once
		}
		if f, err := Open(ctx, path); err == nil {
			g.add(ctx, f, source.Resolve(path))
		}
	}
	included := map[string]bool{}
	for _, targets := range g.includes {
		for _, target := range targets {
			included[target] = true
		}
	}
	covered := map[string]bool{} // a cycle that nothing else includes is not, so it is still refused
	for _, path := range paths {
		if identity := source.Resolve(path); g.tested[identity] || !included[identity] {
			g.cover(identity, covered)
		}
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		identity := source.Resolve(path)
		return covered[identity] && !g.tested[identity]
	})
}

// includeGraph holds files by their resolved paths. It passes over those that cannot be read.
type includeGraph struct {
	source   Source
	includes map[string][]string
	tested   map[string]bool
}

func (g includeGraph) add(ctx context.Context, f *File, identity string) {
	if _, known := g.includes[identity]; known {
		return
	}
	g.includes[identity] = nil
	g.tested[identity] = len(f.Tests) > 0
	for _, include := range f.Includes {
		target := g.source.Resolve(include.Path)
		g.includes[identity] = append(g.includes[identity], target)
		if _, known := g.includes[target]; known || ctx.Err() != nil {
			continue
		}
		if included, err := (includeStep{f, include}).read(ctx, target); err == nil {
			g.add(ctx, included, target)
		}
	}
}

// cover marks all that a file includes, at any depth.
func (g includeGraph) cover(identity string, covered map[string]bool) {
	for _, target := range g.includes[identity] {
		if _, wasRead := g.includes[target]; wasRead && !covered[target] {
			covered[target] = true
			g.cover(target, covered)
		}
	}
}
