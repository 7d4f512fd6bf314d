package tui

import (
	"cmp"
	"slices"

	"credence/internal/display/ink"
	"credence/internal/display/widget"
	"credence/internal/files/scenario"
	"credence/levels"
	"credence/tui/internal/pane"
)

// readerHost has only the methods of pane.Host, so not even a type assertion gets the author's from it.
type readerHost struct{ pane.Host }

func (w *workbench) forReader() pane.Host { return readerHost{w} }

// What a reader may know: see pane.Knowledge.

func (w *workbench) Order() *levels.Order { return w.session.scenario.Order() }

func (w *workbench) Clearance() levels.Label { return w.clearance }

func (w *workbench) Roster() pane.Roster { return w.rosterUnder(w.clearance) }

func (w *workbench) rosterUnder(ceiling levels.Label) pane.Roster {
	s := w.session.scenario
	if ceiling != pane.NoLabel {
		s = s.Under(ceiling)
	}
	roster := pane.Roster{Ceiling: ceiling, Clearance: s.Clearance}
	for _, reader := range s.Readers {
		roster.Readers = append(roster.Readers, pane.Reader{Name: reader.Name, Clearance: reader.Clearance})
	}
	return roster
}

func (w *workbench) Mode() string { return w.mode }

func (w *workbench) Previous() *pane.Viewpoint { return w.previous }

func (w *workbench) Model() *pane.Model { return w.session.model(w.clearance) }

func (w *workbench) ModelAt(label levels.Label) *pane.Model {
	if !pane.Dominates(w, label) {
		return nil
	}
	return w.session.model(pane.Carry(w.Order(), label))
}

func (w *workbench) Outline() *pane.Fetch[pane.Once, pane.Outline] { return &w.outline }

func (w *workbench) Relation() string {
	relations := w.outline.Value.Relations
	switch {
	case !w.outline.Ready || len(relations) == 0:
		return ""
	case slices.Contains(relations, w.relation):
		return w.relation
	}
	return w.usual.name
}

// usualRelation is the one that shows until another is chosen, with the clearance at which it had most to show.
type usualRelation struct {
	name      string
	clearance levels.Label
}

// settleRelation keeps the usual relation, unless that would tell which one is fullest above the clearance.
func (w *workbench) settleRelation() {
	outline := w.outline.Value
	if !slices.Contains(outline.Relations, w.usual.name) || !pane.Dominates(w, w.usual.clearance) {
		w.usual = usualRelation{outline.Fullest, w.clearance}
	}
}

func (w *workbench) ChooseRelation(name string) { w.relation = name }

func (w *workbench) Description() string {
	if !w.SeesAll() {
		return ""
	}
	return w.session.scenario.Description
}

// The screen and the keyboard: see pane.Window.

func (w *workbench) Ink() *ink.Ink { return w.session.ink }

func (w *workbench) Width() int {
	if w.isFramed() {
		return w.width - w.sideWidth() - widget.FrameSize
	}
	return w.width
}

func (w *workbench) Height() int { return w.height }

func (w *workbench) Focus(prompt *widget.Prompt) {
	if w.typing != nil {
		w.typing.Blur()
	}
	w.typing = prompt
	if prompt != nil {
		prompt.Focus()
	}
}

func (w *workbench) Overlay(component pane.Component) { w.overlay = component }

func (w *workbench) InFront(component pane.Component) bool { return w.front() == component }

func (w *workbench) Notify(notice string) { w.notice = notice }

// What only the author's panes get: see author.Host.

func (w *workbench) Scenario() *scenario.Scenario { return w.session.scenario }

func (w *workbench) Unlabelled() *pane.Model { return w.session.unlabelled }

func (w *workbench) AsWritten() (*scenario.Scenario, *pane.Model) {
	written := cmp.Or(w.whatIf.base, w.session)
	return written.scenario, written.unlabelled
}

func (w *workbench) AuditedModel(label levels.Label) *pane.Model {
	return w.session.modelNamed(modelName{clearance: pane.Carry(w.Order(), label), audited: true})
}

func (w *workbench) SeesAll() bool {
	greatest, exists := w.Order().Greatest()
	atTop := exists && greatest == w.clearance
	return !w.Capped() && (atTop || w.clearance == pane.NoLabel)
}
