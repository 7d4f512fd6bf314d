package tui

import (
	"slices"

	"credence/belief"
	"credence/internal/display/wording"
	"credence/levels"
	"credence/tui/internal/pane"
)

// viewer is who is looking, how, and where they have been.
type viewer struct {
	clearance levels.Label
	ceiling   levels.Label // pane.NoLabel if there is none
	mode      string
	// unconfirmedMode is a mode of the scenario's own that waits, as a lower reader may not know it.
	unconfirmedMode string
	// previous is where the last switch came from, if the reader may know what is seen from there.
	previous *pane.Viewpoint
	visited  []levels.Label // the most recent last
}

func (v *viewer) Capped() bool { return v.ceiling != pane.NoLabel }

func (v *viewer) allows(label levels.Label) bool { return !v.Capped() || v.ceiling.Dominates(label) }

// withLevel returns the label with a level, and the compartments and alternatives of the clearance.
func (w *workbench) withLevel(level levels.Label) levels.Label {
	return pane.AtLevel(w.Order(), level.Level(), w.clearance)
}

// above lists the labels one step up: a higher level or, at the top, all that the ceiling allows.
func (w *workbench) above() (labels []levels.Label) {
	order := w.Order()
	for _, level := range order.Levels() {
		high := w.withLevel(level)
		if slices.Contains(order.Below(high), w.clearance) && w.allows(high) {
			labels = append(labels, high)
		}
	}
	full := pane.Label(order, w.clearance.Level(), order.Compartments())
	if w.Capped() {
		full = pane.AtLevel(order, w.clearance.Level(), w.ceiling)
	}
	if len(labels) == 0 && full != w.clearance {
		return []levels.Label{full}
	}
	return labels
}

func (w *workbench) lower() {
	if below := pane.Below(w); len(below) > 0 {
		w.step(below)
		return
	}
	w.notice = "Nothing lies below " + wording.Label(w.clearance) + "."
}

func (w *workbench) raise() {
	switch above := w.above(); {
	case len(above) > 0:
		w.step(above)
	case w.Capped():
		w.notice = "The ceiling is " + wording.Label(w.ceiling) + "."
	default:
		w.notice = "Nothing lies above " + wording.Label(w.clearance) + "."
	}
}

// step moves to one of the neighbours: the one last visited, or else the first.
func (w *workbench) step(neighbours []levels.Label) {
	byRecency := func(x, y levels.Label) int { return slices.Index(w.visited, x) - slices.Index(w.visited, y) }
	next := slices.MaxFunc(neighbours, byRecency)
	w.setClearance(next)
	if len(neighbours) > 1 {
		other := wording.Label(pane.Following(neighbours, next))
		w.notice = "The order branches here: " + labelKey.Help().Key + " picks any label, such as " + other + "."
	}
}

func (w *workbench) setClearance(label levels.Label) {
	if label == w.clearance || !w.allows(label) {
		return
	}
	from := w.clearance
	w.visited = slices.DeleteFunc(w.visited, func(l levels.Label) bool { return l == from })
	w.visited = append(w.visited, from)
	w.previous = w.viewpoint()
	w.clearance = label
	for job := range w.jobs {
		if !job.Quiet && !job.Unlabelled {
			w.Drop(job)
		}
	}
	if !label.Dominates(from) {
		w.forget()
	}
}

// forget drops all that came from a clearance that the present one does not dominate. Even
// marks on what has changed would tell where the secrets are.
func (w *workbench) forget() {
	w.Focus(nil)
	w.previous = nil
	w.reloadNotice = ""
	w.overlay = nil
	w.doubtMode()
	for _, p := range w.panes {
		p.Forget()
	}
}

func (v *viewer) doubtMode() {
	if !belief.HasMolecules(v.mode) && v.mode != belief.Cautious {
		v.unconfirmedMode = v.mode
		v.mode = belief.Cautious
	}
}

func (w *workbench) settleMode() {
	if slices.Contains(pane.Modes(w), w.unconfirmedMode) {
		w.mode = w.unconfirmedMode
	}
	w.unconfirmedMode = ""
}

func (w *workbench) viewpoint() *pane.Viewpoint {
	return &pane.Viewpoint{Clearance: w.clearance, Mode: w.mode, Model: w.Model()}
}

func (w *workbench) setMode(mode string) {
	if mode != w.mode {
		w.previous = w.viewpoint()
		w.mode = mode
		w.unconfirmedMode = ""
	}
}
