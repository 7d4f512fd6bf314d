package pane

import (
	"context"
	"slices"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/lang/program"
	"credence/tmodel"
)

// Model is the T-model at one clearance. It is built when first needed, and jobs take turns to use it.
type Model struct {
	build func(context.Context) (*tmodel.Model, error)
	turn  chan struct{}

	// Only the job that holds the turn may touch these.
	built *tmodel.Model
	views map[viewName]*belief.View
	// warnings are those about the clauses. Later ones may be about what a higher reader asked of this model.
	warnings []*diag.Error
}

type viewName struct{ relation, mode string }

// NewModel returns a model that has not been built yet.
func NewModel(build func(context.Context) (*tmodel.Model, error)) *Model {
	return &Model{build: build, turn: make(chan struct{}, 1), views: map[viewName]*belief.View{}}
}

// Alone runs do when no other job has the turn.
func (m *Model) Alone(ctx context.Context, do func() error) error {
	select {
	case m.turn <- struct{}{}:
	case <-ctx.Done():
		return budget.Stopped(ctx)
	}
	defer func() { <-m.turn }()
	return do()
}

// Use runs do on the T-model, when no other job has the turn.
func (m *Model) Use(ctx context.Context, do func(*tmodel.Model) error) error {
	return m.Alone(ctx, func() error {
		if m.built == nil {
			built, err := m.build(ctx)
			if err != nil {
				return err
			}
			m.built = built
			m.warnings = built.Warnings()
		}
		err := do(m.built)
		if budget.OutOfMemory(ctx) { // what was derived so far would leave no room for anything else
			m.built = nil
			clear(m.views)
		}
		return err
	})
}

// View returns a relation as it is believed in a mode, and keeps it for the next time.
func (m *Model) View(ctx context.Context, relation, mode string) (view *belief.View, err error) {
	name := viewName{relation, mode}
	err = m.Use(ctx, func(built *tmodel.Model) (err error) {
		if m.views[name] == nil {
			m.views[name], err = built.View(ctx, relation, mode)
		}
		view = m.views[name]
		return err
	})
	return view, err
}

// IsAboutClauses tells a warning about the clauses from one about a goal. Call it only within Use.
func (m *Model) IsAboutClauses(warning *diag.Error) bool { return slices.Contains(m.warnings, warning) }

// Outline is the names that a reader knows, and the warnings about the clauses.
type Outline struct {
	Relations, Modes, Predicates, Methods []string
	Warnings                              []*diag.Error
	// Fullest is the relation of which most is stated.
	Fullest string
}

// Outline returns the names in the model.
func (m *Model) Outline(ctx context.Context) (outline Outline, err error) {
	err = m.Use(ctx, func(built *tmodel.Model) error {
		outline = Outline{built.Relations(), built.Modes(), built.Predicates(), built.Methods(), m.warnings, ""}
		if len(outline.Relations) > 0 {
			bySize := func(a, b string) int { return built.Stated(a) - built.Stated(b) }
			outline.Fullest = slices.MaxFunc(outline.Relations, bySize)
		}
		return nil
	})
	return outline, err
}

// Modes lists the modes that the reader is so far known to have.
func Modes(reader Knowledge) []string {
	if outline := reader.Outline(); outline.Ready {
		return outline.Value.Modes
	}
	return program.BuiltInModes()
}
