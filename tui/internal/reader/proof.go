package reader

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/x/ansi"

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
	list    widget.List
	proof   pane.Fetch[string, *branchedProof]
	shown   *branchedProof
	folded  map[int]bool
	visible []int
}

func (v *proofView) want(worker pane.Worker, model *pane.Model, goal string) {
	if v.proof.Request != goal {
		v.list.Rewind()
	}
	v.proof.Want(worker, model, goal, func(ctx context.Context, m *tmodel.Model) (*branchedProof, error) {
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

func (v *proofView) draw(c *widget.Canvas) {
	if !v.proof.Blank(c) {
		v.list.Draw(c, len(v.visible), v.toggle, func(i int) []string { return v.lines(i, c.Width-1) })
	}
}

func (v *proofView) lines(item, width int) (lines []string) {
	at := v.visible[item]
	line := v.shown.Lines[at]
	first, rest := v.shown.branches.Prefix(at)
	if v.folded[at] {
		line.Claim += " " + widget.FoldedMark
		rest = strings.TrimSuffix(rest, "│ ") + "  "
	}
	room := width - ansi.StringWidth(first) - 2
	lead := widget.Dim.Render(first) + styledVerdict(line) + " "
	for _, text := range widget.Wrap(line.Claim, room) {
		lines = append(lines, lead+v.list.Highlight(item, text))
		lead = widget.Dim.Render(rest)
	}
	if line.Place.File != "" {
		line.Place.File = filepath.Base(line.Place.File)
	}
	reason := strings.TrimSpace(wording.Placed(line.Reason, line.Place))
	if last := len(lines) - 1; ansi.StringWidth(lines[last]+reason)+2 <= width {
		lines[last] += "  " + widget.Dim.Render(reason)
		return lines
	}
	for _, text := range widget.Wrap(reason, room) {
		lines = append(lines, widget.Dim.Render(rest+text))
	}
	return lines
}

func styledVerdict(line tmodel.Line) string {
	verdict := wording.Verdict(line)
	switch verdict {
	case "✓":
		return widget.Good.Render(verdict)
	case "✗":
		return widget.Bad.Render(verdict)
	}
	return verdict
}

func proofHints() []widget.Hint {
	return []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("fold", widget.Left, widget.Right, widget.Enter),
	}
}

// why is the overlay that proves one goal.
type why struct {
	worker     pane.Worker
	model      func() *pane.Model
	goal, note string
	view       proofView
}

// NewWhy returns an overlay that proves a goal in whichever model is given at the time.
// The note follows its title, and must be safe to print.
func NewWhy(worker pane.Worker, model func() *pane.Model, goal, note string) pane.Component {
	return &why{worker: worker, model: model, goal: goal, note: note}
}

// explain opens the proof of a goal at the clearance.
func explain(host pane.Host, goal string) { host.Overlay(NewWhy(host, host.Model, goal, "")) }

func (w *why) Sync() { w.view.want(w.worker, w.model(), w.goal) }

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
