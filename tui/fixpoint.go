package tui

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"credence/internal/display/wording"
	"credence/levels"
	"credence/tmodel"
)

const playPace = 700 * time.Millisecond

// fixpoint steps through the layered fixpoint.
type fixpoint struct {
	list
	unpartitioned bool
	target        target
	playing       *bool // stands for one spell of playing
	film          *film
	owner         *reader // of film
	still         fetch[stillRequest, *still]
	shown         *still
	shelves       []shelf
}

type stillRequest struct {
	film *film
	target
}

// shelf is one level of the T-model so far.
type shelf struct {
	name   string
	atoms  []arrival
	locked bool
	first  int // its first line
}

func (*fixpoint) titles() (name, short, about string) {
	return "Fixpoint", "Fixpoint", "the model as it grows, one iteration at a time"
}

// forget goes back to the start: how far the steps went tells how many there are.
func (p *fixpoint) forget(*bench) { p.target, p.playing, p.list = target{}, nil, list{} }

func (p *fixpoint) sync(b *bench) {
	if r := b.reader(); p.owner != r || p.film.unpartitioned != p.unpartitioned {
		p.film, p.owner = &film{unpartitioned: p.unpartitioned}, r
	}
	request := stillRequest{p.film, p.target}
	p.still.want(b, p.owner, request, func(ctx context.Context, m *tmodel.Model) (*still, error) {
		return request.film.seek(ctx, m, request.target)
	})
	if s := p.still.value; s != p.shown {
		if p.shown, p.shelves = s, nil; s != nil {
			p.shelve(b)
		}
	}
}

// shelve lays the levels out, and puts the cursor on the first new atom.
func (p *fixpoint) shelve(b *bench) {
	labels := b.order().Levels()
	for label, atoms := range maps.All(p.shown.byLevel) {
		if len(atoms) > 0 && label != (levels.Label{}) {
			labels = append(labels, label)
		}
	}
	slices.SortFunc(labels, levels.Label.Compare)
	line := 0
	p.at = -1
	for _, label := range slices.Insert(slices.Compact(labels), 0, levels.Label{}) {
		s := shelf{name: wording.Label(label), atoms: p.shown.byLevel[label], locked: !b.clearance.Dominates(label), first: line}
		if label == (levels.Label{}) {
			s.name = "public"
		}
		if n := len(s.atoms); p.at < 0 && n > 0 && s.atoms[n-1].position == p.shown.position {
			p.at = line
		}
		p.shelves, line = append(p.shelves, s), line+max(1, len(s.atoms))
	}
	p.at, p.top = max(0, p.at), 0
}

func (p *fixpoint) lines() int {
	if len(p.shelves) == 0 {
		return 0
	}
	last := p.shelves[len(p.shelves)-1]
	return last.first + max(1, len(last.atoms))
}

// lineAt returns the shelf of a line, and its atom if it has one.
func (p *fixpoint) lineAt(line int) (shelf, *arrival) {
	at, exact := slices.BinarySearchFunc(p.shelves, line, func(s shelf, line int) int { return s.first - line })
	if !exact {
		at--
	}
	s := p.shelves[at]
	if len(s.atoms) == 0 {
		return s, nil
	}
	return s, &s.atoms[len(s.atoms)-1-(line-s.first)]
}

func (p *fixpoint) travel(steps, partitions int) {
	if p.still.ready {
		p.target = target{position: p.shown.position}
	}
	p.target = target{max(0, p.target.position+steps), p.target.partitions + partitions}
}

func (p *fixpoint) play(b *bench, spell *bool) {
	if p.playing != spell {
		return
	}
	if b.front() != component(p) || p.still.err != nil || p.still.ready && p.shown.atEnd {
		p.playing = nil
		return
	}
	if p.still.ready {
		p.travel(1, 0)
	}
	b.after(playPace, func() { p.play(b, spell) })
}

func (p *fixpoint) press(b *bench, key press) bool {
	wasPlaying := p.playing != nil
	switch p.playing = nil; {
	case key.is(leftKey, rightKey):
		p.travel(key.direction(leftKey, rightKey), 0)
	case key.is(backwardKey, forwardKey):
		p.travel(0, key.direction(backwardKey, forwardKey))
	case key.is(firstKey):
		p.target = target{}
	case key.is(lastKey):
		p.target = target{position: math.MaxInt32 / 2}
	case key.is(unpartitionedKey):
		p.unpartitioned = !p.unpartitioned
	case key.is(spaceKey) && !wasPlaying:
		if p.playing = new(bool); p.still.ready && p.shown.atEnd {
			p.target = target{}
			p.sync(b)
		}
		p.play(b, p.playing)
	case key.is(enterKey):
		p.open(b)
	default:
		return key.is(spaceKey) || p.move(key, p.lines())
	}
	return true
}

func (p *fixpoint) open(b *bench) {
	if p.lines() > 0 {
		if _, atom := p.lineAt(min(p.at, p.lines()-1)); atom != nil {
			b.explain(atom.Text)
		}
	}
}

func (p *fixpoint) heading() string {
	s := p.shown
	where := fmt.Sprintf("partition %s of %s", wording.Number(s.Partition), wording.Number(s.partitions))
	if p.unpartitioned {
		where = bad.Render("unpartitioned")
	}
	switch {
	case s.partitions == 0:
		return "There are no ground clauses here."
	case s.position == 0:
		where += " · start: nothing is derived yet"
	case len(s.Atoms) == 0:
		where += " · nothing fires"
	default:
		where += fmt.Sprintf(" · iteration %s · %s", wording.Number(s.Iteration), wording.Count(len(s.Atoms), "new atom"))
	}
	if s.atEnd {
		where += " · " + good.Render("fixpoint reached")
	}
	return where
}

func (p *fixpoint) draw(b *bench, c *canvas) {
	if p.still.blank(c) {
		return
	}
	c.line(" ", strong.Render(p.heading()))
	model := func(c *canvas) { p.drawModel(b, c) }
	if c.width >= wide {
		c.columns(c.room(), []int{c.width * 3 / 5}, p.drawClauses, model)
		return
	}
	s := p.shown
	wanted := 1 + len(s.fired) + len(s.waiting) + 2*len(s.overturned)
	c.block(min(wanted, max(c.room()/2, c.room()-p.lines()-1)), p.drawClauses)
	model(c)
}

func (p *fixpoint) drawClauses(c *canvas) {
	s := p.shown
	c.rule("clauses of the partition (● fired now)")
	overturned := s.overturned[:min(len(s.overturned), max(1, c.room()/4))]
	total := len(s.fired) + len(s.waiting)
	c.block(min(total, c.room()-2*len(overturned)), func(c *canvas) {
		for i := 0; i < total && c.room() > 0; i++ {
			switch {
			case c.room() == 1 && i+1 < total:
				c.line(dim.Render("   … more in pane 3"))
			case i < len(s.fired):
				c.line(" ", good.Render("● "+s.fired[i].Text))
			default:
				c.line("   ", s.waiting[i-len(s.fired)].Text)
			}
		}
	})
	for i, o := range overturned {
		more := ""
		if rest := len(s.overturned) - len(overturned); rest > 0 && i == len(overturned)-1 {
			more = dim.Render(" (and " + wording.Number(rest) + " more)")
		}
		c.line(" ", bad.Render("✗ overturned: "), o.Belief)
		c.line("   ", bad.Render("by "), o.By, more)
	}
}

func (p *fixpoint) drawModel(b *bench, c *canvas) {
	c.rule("T-model so far (+ new)")
	width := 0
	for _, s := range p.shelves {
		width = max(width, min(wording.Width(s.name), c.width/4))
	}
	p.list.draw(c, p.lines(), func() { p.open(b) }, func(line int) []string {
		s, atom := p.lineAt(line)
		name, text := "", dim.Render("  (nothing)")
		if line == s.first || line == p.top {
			name = s.name
		}
		switch {
		case s.locked:
			text = dim.Render("  locked")
		case atom == nil:
		case atom.position == p.shown.position:
			text = good.Render("+ ") + p.highlight(line, atom.Text)
		default:
			text = "  " + p.highlight(line, atom.Text)
		}
		if atom != nil && atom.Wrong {
			text += bad.Render("  ✗ should not be here")
		}
		return []string{strong.Render(pad(name, width)) + dim.Render(" │") + text}
	})
}

func (p *fixpoint) hints(*bench) []hint {
	play, toggle := "play", "unpartitioned"
	if p.playing != nil {
		play = "pause"
	}
	if p.unpartitioned {
		toggle = "partitioned"
	}
	return []hint{
		does("step", leftKey, rightKey), does("partition", backwardKey, forwardKey), does("ends", firstKey, lastKey),
		does(play, spaceKey), does(toggle, unpartitionedKey), does("why", enterKey),
	}
}
