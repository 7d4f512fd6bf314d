package reader

import (
	"context"
	"strings"

	"credence/internal/display/wording"
	"credence/partition"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

const (
	partitionsAtOnce = 50
	clausesOfEach    = 10_000
	shortestFold     = 4
)

// layerBatch is some partitions in a row.
type layerBatch struct {
	total  int
	layers []*layer
}

// layer is one partition.
type layer struct {
	number  int
	clauses []partition.Clause
	facts   int
	partial bool // it has more clauses than these
	// edge keeps the clause forced out of the layer before, and onward does that for the next layer.
	edge, onward partition.Edge
	forced       partition.Clause
}

func listLayers(ctx context.Context, m *tmodel.Model, batch int) (*layerBatch, error) {
	mapping, err := m.Partitions(ctx)
	if err != nil {
		return nil, err
	}
	b := &layerBatch{total: mapping.Len()}
	for n := batch*partitionsAtOnce + 1; n <= min(b.total, (batch+1)*partitionsAtOnce); n++ {
		clauses, all := mapping.Sample(n, clausesOfEach)
		l := &layer{number: n, clauses: clauses, partial: !all}
		l.forced, l.edge = mapping.Edge(n)
		if n < b.total {
			_, l.onward = mapping.Edge(n + 1)
		}
		for _, clause := range clauses {
			if isFact(clause) {
				l.facts++
			}
		}
		b.layers = append(b.layers, l)
	}
	return b, nil
}

func isFact(clause partition.Clause) bool { return len(clause.Text) == len(clause.Head)+len(".") }

func (l *layer) name() string { return "μ = " + wording.Number(l.number) }

func (l *layer) size() string {
	var parts []string
	if l.facts > 0 {
		parts = append(parts, wording.Count(l.facts, "fact"))
	}
	if rules := len(l.clauses) - l.facts; rules > 0 {
		parts = append(parts, wording.Count(rules, "rule"))
	}
	if l.partial {
		parts = append(parts, "and more")
	}
	return strings.Join(parts, ", ")
}

// runOfFacts returns the facts that follow one another from a clause on. One that an edge leaves ends the run.
func (l *layer) runOfFacts(first int) []partition.Clause {
	end := first
	for end < len(l.clauses) && isFact(l.clauses[end]) && l.clauses[end].Head != l.onward.Atom {
		end++
	}
	return l.clauses[first:end]
}

// layerItem is a layer's heading, a run of its facts, or one clause.
type layerItem struct {
	layer  *layer
	run    []partition.Clause
	clause *partition.Clause
	inRun  bool // the clause stands under an unfolded run
	last   bool // of its layer
}

// items lists the layers, with the runs of facts folded unless their first fact is among those given.
func (b *layerBatch) items(unfolded map[string]bool) (items []layerItem) {
	for _, l := range b.layers {
		items = append(items, layerItem{layer: l})
		for at := 0; at < len(l.clauses); {
			run := l.runOfFacts(at)
			folds := len(run) >= shortestFold
			if folds {
				items = append(items, layerItem{layer: l, run: run})
			}
			end := at + max(1, len(run))
			for i := at; i < end && (!folds || unfolded[run[0].Text]); i++ {
				items = append(items, layerItem{layer: l, clause: &l.clauses[i], inRun: folds})
			}
			at = end
		}
		items[len(items)-1].last = true
	}
	return items
}

// clauseSubject points at a clause among others.
func clauseSubject(clause partition.Clause, among []partition.Clause) pane.Subject {
	return pane.Subject{Text: clause.Text, Whole: clauseTexts(among), Place: clause.Place, Goal: clause.Head}
}

func clauseTexts(clauses []partition.Clause) string {
	var text strings.Builder
	for _, clause := range clauses {
		text.WriteString(clause.Text + "\n")
	}
	return text.String()
}
