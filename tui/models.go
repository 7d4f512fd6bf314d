package tui

import (
	"context"
	"slices"
	"sync/atomic"
	"weak"

	"credence/internal/files/scenario"
	"credence/internal/world"
	"credence/levels"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// Models are kept so that going back to a clearance is instant. The last two always are, since a pane may compare them.
const (
	fewestKept, mostKept = 2, 8
	mostKeptValues       = 8 << 20 // in the relations of them all
)

type keptModel struct {
	name   modelName
	model  *pane.Model
	values atomic.Int64 // as of when it was built
	// Only the job that has the model's turn may touch these.
	world   weak.Pointer[world.World] // which goes when the model lets go of it
	earlier *keptModel                // the last version's, until this one is built
}

type modelName struct {
	clearance levels.Label
	audited   bool // the model holds the instances of constraints, so only the author may see it
}

func newModel(s *scenario.Scenario, name modelName, earlier *keptModel) *keptModel {
	if name.audited {
		s = s.Audited()
	}
	k := &keptModel{name: name, earlier: earlier}
	k.model = pane.NewModel(func(ctx context.Context) (*tmodel.Model, error) { return k.build(ctx, s) })
	return k
}

func (k *keptModel) build(ctx context.Context, s *scenario.Scenario) (built *tmodel.Model, err error) {
	w, err := s.World(ctx, k.name.clearance)
	if err != nil {
		return nil, err
	}
	k.world = weak.Make(w)
	k.values.Store(int64(w.Size()))
	if k.earlier == nil {
		return scenario.ModelOf(w, nil), nil
	}
	err = k.earlier.model.Alone(ctx, func() error {
		built = scenario.ModelOf(w, k.earlier.world.Value())
		k.earlier = nil
		return nil
	})
	return built, err
}

// succeed lets the model that was last used in an earlier version hand its results on.
func (s *session) succeed(earlier *session) {
	if len(s.kept) > 0 || len(earlier.kept) == 0 || !s.scenario.SameOrder(earlier.scenario) {
		return
	}
	last := earlier.kept[len(earlier.kept)-1]
	name := modelName{pane.Carry(s.scenario.Order(), last.name.clearance), last.name.audited}
	s.kept = append(s.kept, newModel(s.scenario, name, last))
}

func (s *session) model(clearance levels.Label) *pane.Model {
	return s.modelNamed(modelName{clearance: clearance})
}

func (s *session) modelNamed(name modelName) *pane.Model {
	var kept *keptModel
	if at := slices.IndexFunc(s.kept, func(k *keptModel) bool { return k.name == name }); at >= 0 {
		kept = s.kept[at]
		s.kept = slices.Delete(s.kept, at, at+1)
	} else {
		kept = newModel(s.scenario, name, nil)
	}
	s.kept = append(s.kept, kept)
	s.keepOnly(max(fewestKept, s.fitting()))
	return kept.model
}

// fitting counts the most recent models that are worth their memory.
func (s *session) fitting() (n int) {
	values := int64(0)
	for _, k := range slices.Backward(s.kept) {
		if values += k.values.Load(); n == mostKept || values > mostKeptValues {
			break
		}
		n++
	}
	return n
}

// keepOnly lets go of all but the n most recent models.
func (s *session) keepOnly(n int) { s.kept = slices.Delete(s.kept, 0, max(0, len(s.kept)-n)) }
