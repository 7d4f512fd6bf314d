package audit

import (
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/lang/syntax"
	"credence/internal/review/audience"
	"credence/internal/world"
	"credence/levels"
)

// subject tells apart the findings that are read off one reader's model.
type subject struct{ code, text string }

// sighting is such a finding, with the lowest reader who has it.
type sighting struct {
	reader int
	Finding
}

// noteSighting records that a reader's model has a finding about a topic.
func (a *auditor) noteSighting(s subject, about audience.Topic, reader int, describe func() Finding) {
	if !a.variation.Varies[about] {
		reader = 0
	}
	if lowest, known := a.sightings[s]; !known || reader < lowest.reader {
		a.sightings[s] = sighting{reader, describe()}
	}
}

func (a *auditor) reportSightings() {
	for _, s := range a.sightings {
		s.Reader = a.readers.Labels[s.reader]
		s.ShownAt = s.Reader
		if s.Code == diag.Constraint && s.Reader != (levels.Label{}) {
			s.Message = "for a reader at " + s.Reader.Compact() + ", " + s.Message
		}
		a.findings = append(a.findings, s.Finding)
	}
}

// checkConstraints notes each instance of a constraint that holds, which is what breaks it.
func (a *auditor) checkConstraints(w *world.World, reader int) {
	deriver := w.Deriver()
	for _, symbol := range w.Defined() {
		if symbol.Kind != syntax.Constraint && (symbol.Kind != syntax.Method || !symbol.IsConstraint()) {
			continue
		}
		about, instances := audience.TopicOf(&syntax.Atom{Symbol: symbol}), w.Relation(symbol)
		for row := 0; row < instances.Len() && w.Env.Tick(); row++ {
			fact := world.Fact{Symbol: symbol, Tuple: instances.Row(row)}
			goal := w.Text(fact)
			a.noteSighting(subject{diag.Constraint, goal}, about, reader, func() Finding {
				return brokenConstraint(deriver, fact, goal)
			})
		}
	}
}

func brokenConstraint(deriver *world.Deriver, fact world.Fact, goal string) Finding {
	f := Finding{Code: diag.Constraint, Severity: Error, Message: goal + " is broken", Goal: goal}
	d, derived := deriver.Find(fact, engine.Now)
	if !derived {
		f.Place = deriver.Blame(fact).Place()
		return f
	}
	f.Place = deriver.Source(d).Place()
	instance := d.Rule.Instance(d.Bindings)
	if d.Rule.Inherits {
		instance.Body = instance.Body[1:]
	}
	if body := syntax.Body(instance.Body); body != "" {
		f.Message += ", since " + body
	}
	return f
}
