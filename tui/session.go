package tui

import (
	"cmp"
	"context"
	"slices"

	"credence/belief"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/levels"
	"credence/tmodel"
)

// keptReaders is how many clearances keep their models, so that going back to one is instant.
const keptReaders = 8

// session is one loaded version of a scenario.
type session struct {
	scenario *scenario.Scenario
	readers  []*reader // the most recent last
	author   *reader   // stands for the session in requests that belong to no clearance
}

// reader is the model at one clearance. Only the job that holds its turn may touch model and views.
type reader struct {
	scenario *scenario.Scenario
	label    levels.Label
	turn     chan struct{}
	model    *tmodel.Model
	views    map[[2]string]*belief.View
	// warnings are those about the clauses. Later ones may be about what a higher reader asked of this model.
	warnings []*diag.Error
}

func newSession(s *scenario.Scenario) *session {
	return &session{scenario: s, author: newReader(s, levels.Label{})}
}

func newReader(s *scenario.Scenario, label levels.Label) *reader {
	return &reader{scenario: s, label: label, turn: make(chan struct{}, 1), views: map[[2]string]*belief.View{}}
}

func (s *session) reader(label levels.Label) *reader {
	var r *reader
	if at := slices.IndexFunc(s.readers, func(r *reader) bool { return r.label == label }); at >= 0 {
		r = s.readers[at]
		s.readers = slices.Delete(s.readers, at, at+1)
	} else {
		r = newReader(s.scenario, label)
	}
	s.readers = append(slices.Delete(s.readers, 0, max(0, len(s.readers)+1-keptReaders)), r)
	return r
}

// forgetOthers lets go of the models of all but the most recent reader.
func (s *session) forgetOthers() { s.readers = slices.Delete(s.readers, 0, max(0, len(s.readers)-1)) }

// alone runs do when no other job has r's turn.
func (r *reader) alone(ctx context.Context, do func() error) error {
	select {
	case r.turn <- struct{}{}:
	case <-ctx.Done():
		return budget.Stopped(ctx)
	}
	defer func() { <-r.turn }()
	return do()
}

func (r *reader) use(ctx context.Context, do func(*tmodel.Model) error) error {
	return r.alone(ctx, func() (err error) {
		if r.model == nil {
			if r.model, err = r.scenario.Model(ctx, r.label); err != nil {
				return err
			}
			r.warnings = r.model.Warnings()
		}
		err = do(r.model)
		if budget.OutOfMemory(ctx) { // what was derived so far would leave no room for anything else
			r.model = nil
			clear(r.views)
		}
		return err
	})
}

func (r *reader) view(ctx context.Context, relation, mode string) (view *belief.View, err error) {
	err = r.use(ctx, func(m *tmodel.Model) error {
		if view = r.views[[2]string{relation, mode}]; view == nil {
			view, err = m.View(ctx, relation, mode)
			r.views[[2]string{relation, mode}] = view
		}
		return err
	})
	return view, err
}

// outline is the names that a reader knows.
type outline struct {
	relations, modes, predicates, methods []string
	warnings                              []*diag.Error
}

func (r *reader) outline(_ context.Context, m *tmodel.Model) (outline, error) {
	return outline{m.Relations(), m.Modes(), m.Predicates(), m.Methods(), r.warnings}, nil
}

// opening is a scenario with the state in which it opens.
type opening struct {
	*session
	clearance, ceiling levels.Label
	mode               string
	pane               int
}

// begin works out the first clearance, mode and pane.
func begin(ctx context.Context, s *scenario.Scenario, options Options) (o opening, err error) {
	o = opening{session: newSession(s), mode: cmp.Or(options.Mode, belief.Cautious)}
	if options.MaxClearance != "" {
		if o.ceiling, err = s.Order().Parse(options.MaxClearance); err != nil {
			return o, err
		}
	}
	o.clearance, err = s.Clearance(options.Clearance)
	switch all, capped := s.Order().Levels(), options.MaxClearance != ""; {
	case err != nil && options.Clearance != "":
		return o, err
	case capped && options.Clearance != "" && !o.ceiling.Dominates(o.clearance):
		return o, diag.New(diag.Usage, "--clearance %s is above --max-clearance %s", o.clearance.Compact(), o.ceiling.Compact())
	case capped && (err != nil || !o.ceiling.Dominates(o.clearance)):
		o.clearance = o.ceiling
	case err != nil: // no label is the greatest
		o.clearance = all[len(all)-1]
	}
	builtIn := slices.Contains(program.BuiltInModes(), o.mode)
	if o.clearance != (levels.Label{}) && builtIn {
		return o, nil
	}
	return o, o.reader(o.clearance).use(ctx, func(m *tmodel.Model) error {
		if err := program.CheckMode(o.mode, m.Modes()); err != nil {
			return err
		}
		switch _, noDatabases := s.System(); {
		case o.clearance != (levels.Label{}):
		case noDatabases == nil:
			o.pane = transactionsPane
		case len(m.Methods()) > 0:
			o.pane = objectsPane
		default:
			o.pane = queryPane
		}
		return nil
	})
}
