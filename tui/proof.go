package tui

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/wording"
	"credence/levels"
	"credence/tmodel"
)

// tree is a proof with the branches that draw it.
type tree struct {
	*tmodel.Proof
	branches wording.Branches
}

// proofView shows why a goal holds or does not, as a tree that folds.
type proofView struct {
	list
	proof   fetch[string, *tree]
	shown   *tree
	folded  map[int]bool
	visible []int
}

func (v *proofView) want(b *bench, r *reader, goal string) {
	if v.proof.request != goal {
		v.at, v.top = 0, 0
	}
	v.proof.want(b, r, goal, func(ctx context.Context, m *tmodel.Model) (*tree, error) {
		proof, err := m.Why(ctx, goal)
		if err != nil {
			return nil, err
		}
		return &tree{proof, wording.ProofBranches(proof.Lines)}, nil
	})
	if v.shown != v.proof.value {
		v.shown, v.folded = v.proof.value, map[int]bool{}
		v.unfold()
	}
}

// unfold lists the lines that no fold hides.
func (v *proofView) unfold() {
	v.visible = nil
	for i := 0; v.shown != nil && i < len(v.shown.Lines); {
		v.visible = append(v.visible, i)
		fold := i
		for i++; v.folded[fold] && i < len(v.shown.Lines) && v.shown.Lines[i].Depth > v.shown.Lines[fold].Depth; {
			i++
		}
	}
}

func (v *proofView) hasBranches(line int) bool {
	return line+1 < len(v.shown.Lines) && v.shown.Lines[line+1].Depth > v.shown.Lines[line].Depth
}

func (v *proofView) toggle() {
	if line := v.visible[v.at]; v.hasBranches(line) {
		v.folded[line] = !v.folded[line]
		v.unfold()
	}
}

func (v *proofView) press(_ *bench, p press) bool {
	if v.clamp(len(v.visible)); len(v.visible) == 0 {
		return false
	}
	line := v.visible[v.at]
	switch open := v.hasBranches(line) && !v.folded[line]; {
	case p.is(enterKey, spaceKey), p.is(leftKey) && open, p.is(rightKey) && !open:
		v.toggle()
	case p.is(leftKey):
		for v.at > 0 && v.shown.Lines[v.visible[v.at]].Depth >= v.shown.Lines[line].Depth {
			v.at--
		}
	default:
		return v.move(p, len(v.visible))
	}
	return true
}

func (v *proofView) draw(c *canvas) {
	if !v.proof.blank(c) {
		v.list.draw(c, len(v.visible), v.toggle, func(i int) []string { return v.lines(i, c.width-1) })
	}
}

func (v *proofView) lines(item, width int) (lines []string) {
	at := v.visible[item]
	line := v.shown.Lines[at]
	first, rest := v.shown.branches.Prefix(at)
	verdict, room := wording.Verdict(line), width-ansi.StringWidth(first)-2
	switch verdict {
	case "✓":
		verdict = good.Render(verdict)
	case "✗":
		verdict = bad.Render(verdict)
	}
	if v.folded[at] {
		line.Claim, rest = line.Claim+" "+foldedMark, strings.TrimSuffix(rest, "│ ")+"  "
	}
	lead := dim.Render(first) + verdict + " "
	for _, text := range wrap(line.Claim, room) {
		lines, lead = append(lines, lead+v.highlight(item, text)), dim.Render(rest)
	}
	if line.Place.File != "" {
		line.Place.File = filepath.Base(line.Place.File)
	}
	reason := strings.TrimSpace(wording.Placed(line.Reason, line.Place))
	if last := len(lines) - 1; ansi.StringWidth(lines[last]+reason)+2 <= width {
		lines[last] += "  " + dim.Render(reason)
		return lines
	}
	for _, text := range wrap(reason, room) {
		lines = append(lines, dim.Render(rest+text))
	}
	return lines
}

// why is the overlay that proves one goal.
type why struct {
	proofView
	goal string
	// author, if set, is the clearance that it is proved at, whatever the banner says.
	author *levels.Label
}

func (b *bench) explain(goal string) { b.overlay = &why{goal: goal} }

func (w *why) sync(b *bench) {
	if w.author != nil {
		w.want(b, b.session.reader(b.relabel(w.author.Level(), w.author.Compartments())), w.goal)
	} else {
		w.want(b, b.reader(), w.goal)
	}
}

func (w *why) draw(_ *bench, c *canvas) {
	title := strong.Render("Why")
	if w.shown != nil && !w.shown.Holds {
		title = strong.Render("Why not")
	}
	if w.author != nil {
		title += changed.Render(" · the " + authorsView)
		if *w.author != (levels.Label{}) {
			title += changed.Render(", at clearance " + wording.Label(*w.author))
		}
	}
	c.line(" ", title)
	w.proofView.draw(c)
}

func (*why) hints(*bench) []hint {
	return []hint{does("move", upKey, downKey), does("fold", leftKey, rightKey, enterKey), does("close", backKey)}
}
