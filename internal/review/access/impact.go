package access

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/internal/review/audience"
	"credence/internal/review/audit"
	"credence/levels"
)

// Impact is what a change to a scenario does to each reader.
type Impact struct {
	// Readers lists those of both versions, with their new clearance if they still have one.
	Readers []Reader
	// Seen and Believed hold the values that readers come to see or to believe cautiously, or cease
	// to. Classes play no part in them.
	Seen, Believed []ValueChange
	Atoms          []AtomChange // of predicates and objects
	Raised, Mended []audit.Finding
	Warnings       []*diag.Error

	sets audience.Pool // of all the shifts
}

// Shift is who has something only after the change, and who only before it.
type Shift struct{ Gained, Lost audience.Set }

// ValueChange is one value of a cell.
type ValueChange struct {
	Relation              string
	Key, Attribute, Value value.Value
	Shift
}

// AtomChange is one atom.
type AtomChange struct {
	Atom string
	Shift
}

// Exposes reports whether any reader comes to see a value.
func (i *Impact) Exposes() bool {
	return slices.ContainsFunc(i.Seen, func(c ValueChange) bool { return !c.Gained.IsEmpty() })
}

// IsEmpty reports whether nothing changes for anyone.
func (i *Impact) IsEmpty() bool {
	return len(i.Seen)+len(i.Believed)+len(i.Atoms)+len(i.Raised)+len(i.Mended) == 0
}

// Compare returns the impact of going from one version of a scenario to another.
func Compare(ctx context.Context, before, after *scenario.Scenario) (*Impact, error) {
	var findings [2][]audit.Finding
	var audits errgroup.Group
	for i, s := range []*scenario.Scenario{before, after} {
		audits.Go(func() (err error) {
			findings[i], err = audit.Check(ctx, s)
			return err
		})
	}
	impact, err := CompareSight(ctx, before, after)
	if err = cmp.Or(audits.Wait(), err); err != nil {
		return nil, err
	}
	impact.Raised, impact.Mended = OnlyIn(findings[1], findings[0]), OnlyIn(findings[0], findings[1])
	return impact, nil
}

// OnlyIn returns the findings that others lack. Places play no part, since lines move.
func OnlyIn(findings, others []audit.Finding) []audit.Finding {
	subject := func(f audit.Finding) string {
		switch {
		case f.Goal == "":
			return f.Code + " " + f.Reader.String()
		case f.Code == diag.AmbiguousBelief: // its goal starts with the reader, who may change
			return f.Code + " " + strings.TrimPrefix(f.Goal, f.Reader.String())
		}
		return f.Code + " " + f.Goal
	}
	counts := map[string]int{}
	for _, f := range others {
		counts[subject(f)]++
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f audit.Finding) bool {
		counts[subject(f)]--
		return counts[subject(f)] >= 0
	})
}

// CompareSight is Compare without the findings.
func CompareSight(ctx context.Context, before, after *scenario.Scenario) (*Impact, error) {
	readers, oldLabels, newLabels := pairReaders(before, after)
	return compareSight(ctx, before, after, readers, oldLabels, newLabels)
}

// CompareFor is CompareSight for some readers of two versions that share their order.
// What it finds depends on nothing that all of them are denied.
func CompareFor(ctx context.Context, before, after *scenario.Scenario, readers []Reader) (*Impact, error) {
	return compareSight(ctx, before, after, readers, clearancesOf(readers), clearancesOf(readers))
}

func compareSight(
	ctx context.Context, before, after *scenario.Scenario, readers []Reader, oldLabels, newLabels []levels.Label,
) (*Impact, error) {
	earlier, later := newModels(before, oldLabels), newModels(after, newLabels)
	values := before.Program.Symbols.Extend()
	c := &comparison{Impact: &Impact{Readers: readers}, values: values}
	scope := scopeOf(ctx, before, later, values)
	err := c.look(ctx, earlier, later, scope)
	if err == nil && scope != nil && !slices.Equal(c.before.answered, c.after.answered) {
		err = c.look(ctx, earlier, later, nil) // whoever is refused in one version gains or loses everything
	}
	if err != nil {
		return nil, err
	}
	c.Warnings = later.refused(readers)
	for _, warning := range earlier.refused(readers) {
		warning.Message = "before the change, " + warning.Message
		c.Warnings = append(c.Warnings, warning)
	}
	c.compareCells(ctx)
	c.compareAtoms()
	return c.Impact, budget.Stopped(ctx)
}
