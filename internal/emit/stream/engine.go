// Package stream answers goals and shows views with the work done in PostgreSQL. A result of any size passes
// through a temporary file, so it takes little memory, and nothing is printed of one that is cut short.
package stream

import (
	"context"
	"iter"
	"maps"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/emit/sql"
	"credence/internal/engine/value"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
	"credence/orlog"
	"credence/tmodel"
)

// Engine works at one clearance. Its results last until it is closed.
type Engine struct {
	scenario *scenario.Scenario
	session  *postgres.Session
	world    *world.World
	model    *tmodel.Model // lacks the rows in the database, so it is never evaluated
	warned   map[syntax.Symbol]bool
	warnings []*diag.Error
	spools   []*spool
}

// New returns the engine of a scenario that was loaded in place.
func New(
	ctx context.Context, s *scenario.Scenario, session *postgres.Session, clearance levels.Label,
) (*Engine, error) {
	w, err := s.World(ctx, clearance)
	if err != nil {
		return nil, err
	}
	e := &Engine{scenario: s, session: session, world: w, warned: map[syntax.Symbol]bool{}}
	e.model = tmodel.New(w, orlog.Attach(w))
	e.warnings = w.UndefinedInRules(e.warned)
	return e, nil
}

// Close lets go of the results.
func (e *Engine) Close() {
	for _, s := range e.spools {
		s.close()
	}
}

// Err says why a result has ended early, if one has.
func (e *Engine) Err() error {
	for _, s := range e.spools {
		if s.err != nil {
			return s.err
		}
	}
	return nil
}

// Clearance returns the reader's label.
func (e *Engine) Clearance() levels.Label { return e.world.Clearance }

// Warnings returns those about the clauses and about what was asked.
func (e *Engine) Warnings() []*diag.Error { return e.warnings }

func (e *Engine) newSpool() (*spool, error) {
	s, err := newSpool()
	if err == nil {
		e.spools = append(e.spools, s)
	}
	return s, err
}

func (e *Engine) prepare(ctx context.Context, text string) (*program.Goal, *sql.Statements, error) {
	goal, err := e.world.Program.ParseGoal(&diag.Source{Name: "goal", Text: text})
	if err != nil {
		return nil, nil, err
	}
	if err := e.world.CheckModes(goal.Clause.Span, goal.Body); err != nil {
		return nil, nil, err
	}
	undefined := e.world.Undefined(goal.Clause.Span, goal.Body, maps.Clone(e.warned))
	e.warnings = slices.Concat(e.warnings, undefined, program.PercentWarning(goal.Clause))
	statements, err := sql.Prepare(ctx, e.scenario, e.world, e.session, goal)
	return goal, statements, err
}

// Count returns the number of a goal's answers.
func (e *Engine) Count(ctx context.Context, goal string) (int, error) {
	_, statements, err := e.prepare(ctx, goal)
	if err != nil {
		return 0, err
	}
	return statements.Count(ctx)
}

// Answers is the distinct answers to a goal.
type Answers struct {
	Variables []string
	Count     int
	// Blocks gives them in order, some at a time, as often as it is asked. A block lasts until the next.
	Blocks iter.Seq[*value.Sorted]
}

// Query returns the answers to a goal.
func (e *Engine) Query(ctx context.Context, text string) (answers Answers, err error) {
	goal, statements, err := e.prepare(ctx, text)
	if err != nil {
		return answers, err
	}
	s, err := e.newSpool()
	if err != nil {
		return answers, err
	}
	count := 0
	err = statements.EachAnswer(ctx, func(row []value.Value) error {
		count++
		return s.write(row...)
	})
	if err == nil {
		err = s.rewind()
	}
	return Answers{goal.Variables, count, blocksOf(ctx, s, count, len(goal.Variables))}, err
}

// The most values and the most bytes of text that are held at once, but for the rest of a row or of a key.
const heldValues, heldBytes = 1 << 13, 1 << 20

func blocksOf(ctx context.Context, s *spool, rows, width int) iter.Seq[*value.Sorted] {
	return func(yield func(*value.Sorted) bool) {
		block := &value.Sorted{Width: width}
		for left, err := rows, s.rewind(); err == nil && left > 0; left -= block.Rows {
			block.Values, block.Cells, block.Rows = block.Values[:0], block.Cells[:0], 0
			for bytes := 0; block.Rows < left && len(block.Values) < heldValues && bytes < heldBytes; block.Rows++ {
				for range width {
					v := s.read()
					text, _ := v.Text()
					bytes += len(text)
					block.Cells, block.Values = append(block.Cells, uint32(len(block.Values))), append(block.Values, v)
				}
			}
			if !s.isLive(ctx) || !yield(block) {
				return
			}
		}
	}
}
