package reader

import (
	"context"
	"strings"

	"credence/internal/display/ink"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// branchedProof is a proof with the branches that draw it.
type branchedProof struct {
	*tmodel.Proof
	branches wording.Branches
}

// proofView shows why a goal holds or does not, as a tree that folds.
type proofView struct {
	ink     *ink.Ink
	list    widget.List
	proof   pane.Fetch[string, *branchedProof]
	shown   *branchedProof
	folded  map[int]bool
	visible []int
}

func (v *proofView) want(host pane.Host, model *pane.Model, goal string) {
	v.ink = host.Ink()
	if v.proof.Request != goal {
		v.list.Rewind()
	}
	v.proof.Want(host, model, goal, func(ctx context.Context, m *tmodel.Model) (*branchedProof, error) {
		proof, err := m.Why(ctx, goal)
		if err != nil {
			return nil, err
		}
		return &branchedProof{proof, wording.ProofBranches(proof.Lines)}, nil
	})
	if v.shown != v.proof.Value {
		v.shown = v.proof.Value
		v.folded = map[int]bool{}
		v.listVisible()
	}
}

// listVisible lists the lines that no fold hides.
func (v *proofView) listVisible() {
	v.visible = nil
	for next := 0; v.shown != nil && next < len(v.shown.Lines); {
		line := next
		v.visible = append(v.visible, line)
		next++
		for v.folded[line] && v.isDeeper(next, line) {
			next++
		}
	}
}

func (v *proofView) isDeeper(line, than int) bool {
	lines := v.shown.Lines
	return line < len(lines) && lines[line].Depth > lines[than].Depth
}

func (v *proofView) hasBranches(line int) bool { return v.isDeeper(line+1, line) }

func (v *proofView) toggle() {
	if line := v.visible[v.list.At]; v.hasBranches(line) {
		v.folded[line] = !v.folded[line]
		v.listVisible()
	}
}

func (v *proofView) press(key widget.Key) bool {
	v.list.Clamp(len(v.visible))
	if len(v.visible) == 0 {
		return false
	}
	line := v.visible[v.list.At]
	open := v.hasBranches(line) && !v.folded[line]
	switch {
	case key.Is(widget.Enter, widget.Space), key.Is(widget.Left) && open, key.Is(widget.Right) && !open:
		v.toggle()
	case key.Is(widget.Left):
		for v.list.At > 0 && !v.isDeeper(line, v.visible[v.list.At]) {
			v.list.At--
		}
	default:
		return v.list.Move(key, len(v.visible))
	}
	return true
}

// subject is the line under the cursor, within the whole proof.
func (v *proofView) subject() pane.Subject {
	if !v.proof.Ready || len(v.visible) == 0 {
		return pane.Subject{}
	}
	var whole strings.Builder
	for i, line := range v.shown.Lines {
		branch, _ := v.shown.branches.Prefix(i)
		text := wording.Placed(strings.TrimSpace(line.Claim+"  "+line.Reason), line.Place)
		whole.WriteString(branch + wording.Verdict(line) + " " + text + "\n")
	}
	v.list.Clamp(len(v.visible))
	at := v.visible[v.list.At]
	subject := pane.Subject{Text: v.shown.Lines[at].Claim, Whole: whole.String(), Place: v.shown.Lines[at].Place}
	for below := at + 1; subject.Place.File == "" && v.isDeeper(below, at); below++ {
		subject.Place = v.shown.Lines[below].Place
	}
	return subject
}

func proofHints() []widget.Hint {
	return []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("fold", widget.Left, widget.Right, widget.Enter),
	}
}

// why is the overlay that proves one goal.
type why struct {
	host       pane.Host
	model      func() *pane.Model
	goal, note string
	view       proofView
}

// NewWhy returns an overlay that proves a goal in whichever model is given at the time.
// The note follows its title, and must be safe to print.
func NewWhy(host pane.Host, model func() *pane.Model, goal, note string) pane.Component {
	return &why{host: host, model: model, goal: goal, note: note}
}

// explain opens the proof of a goal at the clearance.
func explain(host pane.Host, goal string) { host.Overlay(NewWhy(host, host.Model, goal, "")) }

func (w *why) Sync() { w.view.want(w.host, w.model(), w.goal) }

// Subject implements pane.Pointing.
func (w *why) Subject() pane.Subject { return w.view.subject() }

func (w *why) Press(key widget.Key) bool { return w.view.press(key) }

func (w *why) Draw(c *widget.Canvas) {
	title := "Why"
	if w.view.shown != nil && !w.view.shown.Holds {
		title = "Why not"
	}
	c.Line(" ", widget.Strong.Render(title), w.note)
	w.view.draw(c)
}

func (*why) Hints() []widget.Hint { return append(proofHints(), widget.Does("close", widget.Escape)) }
