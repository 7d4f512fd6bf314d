package tui

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/display/ink"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// session is one loaded version of a scenario.
type session struct {
	scenario   *scenario.Scenario
	ink        *ink.Ink
	kept       []*keptModel              // the most recent last
	judged     atomic.Pointer[judgement] // once a what-if has needed it
	unlabelled *pane.Model               // stands for the session in requests that belong to no clearance
}

func newSession(s *scenario.Scenario) *session {
	return &session{scenario: s, ink: ink.New(s.Order()), unlabelled: newModel(s, modelName{}, nil).model}
}

// opening is a scenario with the state in which it opens.
type opening struct {
	session *session
	viewer  viewer
	pane    int
}

// load reads a scenario, and works out the first clearance, mode and pane.
func load(ctx context.Context, path string, options Options) (opening, error) {
	s, _, err := scenario.Reload(ctx, path, nil)
	if err != nil {
		return opening{}, err
	}
	v, err := firstViewer(s, options)
	if err != nil {
		return opening{}, err
	}
	o := opening{session: newSession(s), viewer: v}
	hasLevels := v.clearance != pane.NoLabel
	if hasLevels && slices.Contains(program.BuiltInModes(), v.mode) {
		return o, nil
	}
	err = o.session.model(v.clearance).Use(ctx, func(m *tmodel.Model) error {
		if !hasLevels {
			o.pane = paneWithoutLevels(s, m)
		}
		if unknown := program.CheckMode(v.mode, m.Modes()); unknown != nil {
			return unknown
		}
		return nil
	})
	return o, err
}

func firstViewer(s *scenario.Scenario, options Options) (v viewer, err error) {
	v.mode = cmp.Or(options.Mode, belief.Cautious)
	capped := options.MaxClearance != ""
	if capped {
		if v.ceiling, err = s.Clearance(options.MaxClearance); err != nil {
			return v, err
		}
	}
	v.clearance, err = s.Clearance(options.Clearance)
	chosen := options.Clearance != ""
	switch {
	case chosen && err != nil:
		return v, err
	case chosen && !v.allows(v.clearance):
		const above = "--clearance %s is above --max-clearance %s"
		return v, diag.New(diag.Usage, above, v.clearance.Compact(), v.ceiling.Compact())
	case capped && (err != nil || !v.allows(v.clearance)):
		v.clearance = v.ceiling
	case err != nil: // no label is the greatest
		all := s.Order().Levels()
		v.clearance = all[len(all)-1]
	}
	return v, nil
}

// paneWithoutLevels picks the pane that has most to show of a scenario that has no beliefs.
func paneWithoutLevels(s *scenario.Scenario, m *tmodel.Model) int {
	if _, noDatabases := s.System(); noDatabases == nil {
		return transactionsPane
	}
	if len(m.Methods()) > 0 {
		return objectsPane
	}
	return queryPane
}
