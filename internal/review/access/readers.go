// Package access answers the questions that go across readers: who can see this, and what does a
// change expose? It sees everything.
package access

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/lang/formula"
	"credence/internal/review/audience"
	"credence/internal/review/audit"
	"credence/levels"
)

// Reader is someone whose sight is reviewed. One who has no name is called by their label.
type Reader struct {
	Name      string
	Clearance levels.Label
}

// Readers returns a scenario's named readers, or else those that the audit tries.
func Readers(s *scenario.Scenario) (readers []Reader) {
	for _, named := range s.Readers {
		readers = append(readers, Reader{named.Name, named.Clearance})
	}
	if len(readers) > 0 {
		return readers
	}
	tried, _ := audit.Readers(s) // check reports a limit that it reached
	for _, label := range tried {
		readers = append(readers, Reader{cmp.Or(label.Compact(), "everyone"), label})
	}
	return readers
}

func clearancesOf(readers []Reader) []levels.Label {
	labels := make([]levels.Label, len(readers))
	for i, reader := range readers {
		labels[i] = reader.Clearance
	}
	return labels
}

// Column is readers, by number, who are shown together since they see the same.
type Column []int

// FewReaders is how many readers keep a column each, whatever they see.
const FewReaders = 8

// columns puts readers together who are in the same of some sets, if they are many.
func columns(readers int, sets iter.Seq[audience.Set]) (all []Column) {
	if readers > FewReaders {
		return alike(audience.Kinds(readers, sets))
	}
	for reader := range readers {
		all = append(all, Column{reader})
	}
	return all
}

// alike gives the readers of each kind a column, in the order of the first.
func alike(kinds []int) (all []Column) {
	numbers := map[int]int{}
	for reader, kind := range kinds {
		if _, known := numbers[kind]; !known {
			numbers[kind] = len(all)
			all = append(all, nil)
		}
		all[numbers[kind]] = append(all[numbers[kind]], reader)
	}
	return all
}

// Title names a column by its first reader.
func (c Column) Title(readers []Reader) string {
	if len(c) == 1 {
		return readers[c[0]].Name
	}
	return fmt.Sprintf("%s +%d", readers[c[0]].Name, len(c)-1)
}

// Names lists the readers of a column.
func (c Column) Names(readers []Reader) (names []string) {
	for _, reader := range c {
		names = append(names, readers[reader].Name)
	}
	return names
}

// Lacks says what a reader lacks to see a label, or returns "" if nothing.
func Lacks(order *levels.Order, reader, label levels.Label) string {
	const mostNamed = 4
	if reader.Dominates(label) {
		return ""
	}
	var reasons, singles []string
	own, needed := audience.Exactly(order, reader.Level()), audience.Exactly(order, label.Level())
	switch {
	case own.Dominates(needed):
	case needed.Dominates(own):
		reasons = append(reasons, fmt.Sprintf("level %s is below %s", own, needed))
	default:
		reasons = append(reasons, fmt.Sprintf("level %s is not at or above %s", own, needed))
	}
	groups, complete := label.AllOf(len(label.Compartments()) + 64)
	var choices []string
	for _, group := range groups {
		quoted := make([]string, len(group))
		for i, name := range group {
			quoted[i] = formula.Quote(name)
		}
		switch {
		case reader.Dominates(audience.Exactly(order, reader.Level(), "("+strings.Join(quoted, "|")+")")):
		case len(group) == 1:
			singles = append(singles, group[0])
		default:
			choices = append(choices, "needs one of "+diag.List(group))
		}
	}
	if len(singles) > 0 {
		reasons = append(reasons, "needs "+diag.List(singles))
	}
	if !complete || len(choices) > mostNamed {
		choices = []string{"needs to satisfy " + label.Compact()}
	}
	return strings.Join(append(reasons, choices...), "; ")
}
