package scenario

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sort"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
)

// loadOrder builds one order from what all the files declare, under their keys and in clauses.
func (l *loader) loadOrder(ctx context.Context, declaring []*syntax.Clause) error {
	s := l.scenario
	spec, err := l.mergeLevels()
	if err != nil {
		return err
	}
	if err := l.checkCompartmentSteps(spec.Compartments); err != nil {
		return err
	}
	place := s.LevelsPos
	if len(declaring) > 0 {
		if spec, err = world.DeclareLevels(ctx, spec, declaring); err != nil {
			return err
		}
		place = declaring[len(declaring)-1].Pos
	}
	unaliased, err := levels.New(spec)
	if err != nil {
		return cmp.Or(l.blameSteps(spec.Levels, declaring), error(diag.Placed(err, place)))
	}
	if err := l.checkAliasesAgree(unaliased); err != nil {
		return err
	}
	withAliasesOf := func(files []*File) (*levels.Order, error) {
		spec.Aliases = aliasesOf(s.Preset, files)
		return levels.New(spec)
	}
	if s.Program.Order, err = withAliasesOf(l.files); err != nil {
		at, err := firstFailure(len(l.files), func(i int) error {
			_, err := withAliasesOf(l.files[:i+1])
			return err
		})
		return diag.Placed(err, l.files[at].posOf("aliases"))
	}
	s.Aliases, s.orderSpec = spec.Aliases, spec
	preset, _ := levels.Preset(s.Preset)
	if len(declaring) > 0 || len(spec.Levels) > len(preset.Levels) {
		s.Preset = ""
	}
	return nil
}

// mergeLevels unites the levels, steps and compartments of the files.
func (l *loader) mergeLevels() (spec levels.Spec, err error) {
	s := l.scenario
	presets := agreement{}
	s.LevelsPos = l.root.posOf("levels", "compartments")
	for _, f := range l.files {
		if f.Preset != "" {
			s.Preset = f.Preset
			if err := presets.declare("the preset of levels", f.Preset, f.posOf("levels")); err != nil {
				return spec, err
			}
		}
		if len(f.Levels.Levels) > 0 {
			s.LevelsPos = f.posOf("levels")
		}
	}
	spec, _ = levels.Preset(s.Preset) // it comes first, so that its ranges of compartments keep their meaning
	spec.Aliases = nil
	for _, f := range l.files {
		// Merging would hide a name that one file repeats, and lose the place of a bad one.
		names := levels.Spec{Levels: f.Levels.Levels, Compartments: f.Levels.Compartments}
		if _, err := levels.New(names); err != nil {
			return spec, diag.Placed(err, f.posOf("levels", "compartments"))
		}
		spec.Levels = append(spec.Levels, f.Levels.Levels...)
		spec.Steps = append(spec.Steps, f.Levels.Steps...)
		spec.Compartments = append(spec.Compartments, f.Levels.Compartments...)
		spec.CompartmentSteps = append(spec.CompartmentSteps, f.Levels.CompartmentSteps...)
	}
	return levels.Spec{
		Levels:           distinct(spec.Levels),
		Steps:            distinct(spec.Steps),
		Compartments:     distinct(spec.Compartments),
		CompartmentSteps: distinct(spec.CompartmentSteps),
	}, nil
}

// checkCompartmentSteps refuses the first file whose steps name an unknown compartment, or close a cycle.
func (l *loader) checkCompartmentSteps(names []string) error {
	files := slices.DeleteFunc(slices.Clone(l.files), func(f *File) bool { return f.Levels.CompartmentSteps == nil })
	try := func(first, last int) error {
		spec := levels.Spec{Compartments: names}
		for _, f := range files[first : last+1] {
			spec.CompartmentSteps = append(spec.CompartmentSteps, f.Levels.CompartmentSteps...)
		}
		_, err := levels.New(spec)
		return err
	}
	return blame(len(files), try, func(i int) diag.Pos { return files[i].posOf("compartments") })
}

// distinct keeps the first of equal items.
func distinct[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}

// firstFailure finds the least i below n for which try fails, given that it then fails for all greater ones.
// Without one it returns n and nil.
func firstFailure(n int, try func(i int) error) (at int, err error) {
	if at = sort.Search(n, func(i int) bool { return try(i) != nil }); at < n {
		err = try(at)
	}
	return at, err
}

// blameSteps finds the declaration whose steps make the order fail and, for a cycle, the one that it contradicts.
func (l *loader) blameSteps(names []string, declaring []*syntax.Clause) error {
	if _, err := levels.New(levels.Spec{Levels: names}); err != nil || len(l.files) == 1 {
		return nil //nolint:nilerr // no step is to blame, or there is no other file to name
	}
	var places []diag.Pos
	var steps [][]levels.Step
	for _, f := range l.files {
		if len(f.Levels.Steps) > 0 {
			places = append(places, f.posOf("levels"))
			steps = append(steps, f.Levels.Steps)
		}
	}
	for _, clause := range declaring {
		if head := clause.Head[0]; clause.IsFact() && head.Symbol == program.Order {
			places = append(places, clause.Pos)
			steps = append(steps, []levels.Step{{Low: head.Args[0].Value.Plain(), High: head.Args[1].Value.Plain()}})
		}
	}
	try := func(first, last int) error {
		_, err := levels.New(levels.Spec{Levels: names, Steps: slices.Concat(steps[first : last+1]...)})
		return err
	}
	return blame(len(steps), try, func(i int) diag.Pos { return places[i] })
}

// blame finds the first of n declarations with which try fails, and any earlier one that it contradicts.
func blame(n int, try func(first, last int) error, place func(int) diag.Pos) error {
	last, err := firstFailure(n, func(i int) error { return try(0, i) })
	if err == nil {
		return nil
	}
	back, err := firstFailure(last+1, func(i int) error { return try(last-i, last) })
	if back == 0 {
		return diag.Placed(err, place(last))
	}
	return diag.At(place(last), diag.Scenario,
		"this order contradicts the one at %s: %s", place(last-back).Place(), diag.From(err).Message)
}

func (l *loader) checkAliasesAgree(order *levels.Order) error {
	meanings := agreement{}
	for _, f := range l.files {
		for _, alias := range f.aliases {
			meaning := foldAlias(alias.Value) // a compartment, or else refused when the aliases are set
			if label, err := order.Parse(alias.Value); err == nil {
				meaning = label.Compact()
			}
			if err := meanings.declare("the alias "+foldAlias(alias.Name), meaning, alias.Pos); err != nil {
				return err
			}
		}
	}
	return nil
}

func foldAlias(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// aliasesOf returns the aliases of a preset and of files, whose own meanings hold over the preset's.
func aliasesOf(presetName string, files []*File) map[string]string {
	preset, _ := levels.Preset(presetName)
	aliases := map[string]string{}
	for _, f := range files {
		for _, alias := range f.aliases {
			maps.DeleteFunc(preset.Aliases, func(name, _ string) bool { return strings.EqualFold(name, alias.Name) })
			aliases[alias.Name] = alias.Value
		}
	}
	maps.Copy(aliases, preset.Aliases)
	return aliases
}
