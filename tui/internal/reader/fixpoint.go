package reader

import (
	"context"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
	"credence/partition"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

const playPace = 700 * time.Millisecond

var (
	againKey     = widget.Bind("n", "n")
	otherListKey = widget.Bind("w", "w")
)

// fixpoint steps through the layered fixpoint.
type fixpoint struct {
	host          pane.Host
	list          widget.List // the atoms
	clauses       widget.List
	timeline      timeline
	unpartitioned bool
	target        stepTarget
	playing       *bool // stands for one spell of playing
	recorder      *stepRecorder
	recorded      *pane.Model // what the recorder steps through
	snapshot      pane.Fetch[snapshotRequest, *snapshot]
	shown         *snapshot
	sections      []levelSection

	until   *widget.Prompt
	sought  string // what was last run until
	seeking *pane.Job
	found   *derivedAtom // to put the cursor on once its step is shown
}

type snapshotRequest struct {
	recorder *stepRecorder
	target   stepTarget
}

// levelSection is one level of the T-model so far.
type levelSection struct {
	label     levels.Label
	name      string
	atoms     []derivedAtom
	locked    bool
	firstLine int
}

// end returns the first line after the section.
func (s levelSection) end() int { return s.firstLine + max(1, len(s.atoms)) }

// NewFixpoint returns the Fixpoint pane.
func NewFixpoint(host pane.Host) pane.Pane {
	p := &fixpoint{host: host, clauses: widget.List{Unfocused: true}}
	const placeholder = "an atom, which may have variables, or a partition's number"
	p.until = pane.NewPrompt(host, "run until: ", placeholder, p.submit)
	p.until.Complete = p.complete
	return p
}

func (*fixpoint) Title() pane.Title {
	return pane.Title{Name: "Fixpoint", Short: "Fixpoint", About: "the model as it grows, one iteration at a time"}
}

// Forget goes back to the start: how far the steps went tells how many there are.
func (p *fixpoint) Forget() {
	p.goTo(stepTarget{})
	p.list = widget.List{}
	p.clauses = widget.List{Unfocused: true}
	p.timeline = timeline{}
	p.until.Clear()
	p.sought = ""
}

func (p *fixpoint) Sync() {
	model := p.host.Model()
	if p.recorded != model || p.recorder.unpartitioned != p.unpartitioned {
		p.recorder = &stepRecorder{unpartitioned: p.unpartitioned}
		p.recorded = model
		p.host.Drop(p.seeking)
		p.found = nil
	}
	request := snapshotRequest{p.recorder, p.target}
	p.snapshot.Want(p.host, model, request, func(ctx context.Context, m *tmodel.Model) (*snapshot, error) {
		return request.recorder.seek(ctx, m, request.target)
	})
	if p.snapshot.Value != p.shown {
		p.show(p.snapshot.Value)
	}
	if p.found != nil && p.snapshot.Ready {
		p.list.At = p.lineOf(*p.found)
		p.list.Top = p.list.At
		p.found = nil
	}
}

// Release implements pane.Releasing.
func (p *fixpoint) Release() {
	if p.shown == nil {
		return
	}
	atoms := 0
	for _, step := range p.shown.steps {
		atoms += len(step.Atoms)
	}
	if atoms > pane.Large {
		p.host.Drop(p.snapshot.Job)
		p.host.Drop(p.seeking)
		p.snapshot = pane.Fetch[snapshotRequest, *snapshot]{}
		p.recorder, p.recorded, p.found = &stepRecorder{unpartitioned: p.unpartitioned}, nil, nil
		p.show(nil)
	}
}

func (p *fixpoint) show(s *snapshot) {
	p.shown = s
	p.clauses.Rewind()
	p.sections = nil
	if p.shown != nil {
		p.layOutSections()
		p.list.Rewind()
		p.list.At = p.firstNewLine()
		p.list.Top = p.list.At
	}
}

func (p *fixpoint) layOutSections() {
	labels := p.host.Order().Levels()
	for label, atoms := range p.shown.byLevel {
		if len(atoms) > 0 && label != pane.NoLabel {
			labels = append(labels, label)
		}
	}
	slices.SortFunc(labels, levels.Label.Compare)
	labels = slices.Insert(slices.Compact(labels), 0, pane.NoLabel)
	for _, label := range labels {
		section := levelSection{
			label:     label,
			name:      wording.Label(label),
			atoms:     p.shown.byLevel[label],
			locked:    !p.host.Clearance().Dominates(label),
			firstLine: p.lines(),
		}
		if label == pane.NoLabel {
			section.name = "public"
		}
		p.sections = append(p.sections, section)
	}
}

// firstNewLine returns the line of the first atom that the shown step derived, or else 0.
func (p *fixpoint) firstNewLine() int {
	for _, s := range p.sections {
		if n := len(s.atoms); n > 0 && s.atoms[n-1].position == p.shown.position {
			return s.firstLine
		}
	}
	return 0
}

func (p *fixpoint) lineOf(atom derivedAtom) int {
	for _, s := range p.sections {
		if at := slices.Index(s.atoms, atom); at >= 0 {
			return s.end() - 1 - at
		}
	}
	return 0
}

func (p *fixpoint) lines() int {
	if len(p.sections) == 0 {
		return 0
	}
	return p.sections[len(p.sections)-1].end()
}

// lineAt returns the section of a line, and its atom if it has one.
func (p *fixpoint) lineAt(line int) (levelSection, *derivedAtom) {
	at := sort.Search(len(p.sections), func(i int) bool { return p.sections[i].end() > line })
	s := p.sections[at]
	if len(s.atoms) == 0 {
		return s, nil
	}
	return s, &s.atoms[s.end()-1-line]
}

// goTo heads for a step, and gives up playing or running towards another.
func (p *fixpoint) goTo(target stepTarget) {
	p.host.Drop(p.seeking)
	p.playing, p.found = nil, nil
	p.target = target
}

func (p *fixpoint) travel(steps, partitions int) {
	p.host.Drop(p.seeking)
	p.found = nil
	if p.snapshot.Ready {
		p.target = stepTarget{position: p.shown.position}
	}
	p.target.position = max(0, p.target.position+steps)
	p.target.partitions += partitions
}

func (p *fixpoint) atEnd() bool { return p.snapshot.Ready && p.shown.atEnd }

func (p *fixpoint) startPlaying() {
	p.playing = new(bool)
	if p.atEnd() {
		p.target = stepTarget{}
		p.Sync()
	}
	p.play(p.playing)
}

func (p *fixpoint) play(spell *bool) {
	if p.playing != spell {
		return
	}
	if !p.host.InFront(p) || p.snapshot.Err != nil || p.atEnd() {
		p.playing = nil
		return
	}
	if p.snapshot.Ready {
		p.travel(1, 0)
	}
	p.host.After(playPace, func() { p.play(spell) })
}

func (p *fixpoint) Press(key widget.Key) bool {
	wasPlaying := p.playing != nil
	p.playing = nil
	switch {
	case key.Is(widget.Left, widget.Right):
		p.travel(key.Direction(widget.Left, widget.Right), 0)
	case key.Is(widget.Backward, widget.Forward):
		p.travel(0, key.Direction(widget.Backward, widget.Forward))
	case key.Is(widget.Home):
		p.goTo(stepTarget{})
	case key.Is(widget.End):
		p.goTo(stepTarget{position: math.MaxInt32 / 2})
	case key.Is(againKey) && p.sought != "":
		p.runUntil(p.sought)
	case key.Is(filterKey, againKey):
		p.host.Focus(p.until)
	case key.Is(otherListKey):
		p.list.Unfocused, p.clauses.Unfocused = p.clauses.Unfocused, p.list.Unfocused
	case key.Is(unpartitionedKey):
		p.unpartitioned = !p.unpartitioned
	case key.Is(widget.Space):
		if !wasPlaying {
			p.startPlaying()
		}
	case key.Is(widget.Enter):
		p.open()
	case p.list.Unfocused:
		return p.clauses.Move(key, len(p.listedClauses()))
	default:
		return p.list.Move(key, p.lines())
	}
	return true
}

func (p *fixpoint) focus(list *widget.List) {
	p.list.Unfocused, p.clauses.Unfocused = true, true
	list.Unfocused = false
}

func (p *fixpoint) open() {
	if goal := p.Subject().Goal; goal != "" {
		explain(p.host, goal)
	}
}

// listedClauses has those that fired first.
func (p *fixpoint) listedClauses() []partition.Clause {
	if p.shown == nil {
		return nil
	}
	return slices.Concat(p.shown.fired, p.shown.waiting)
}

// Subject is a clause among those listed, or an atom among those of its step.
func (p *fixpoint) Subject() pane.Subject {
	if clauses := p.listedClauses(); p.list.Unfocused && len(clauses) > 0 {
		p.clauses.Clamp(len(clauses))
		return clauseSubject(clauses[p.clauses.At], clauses)
	}
	if p.list.Unfocused || p.lines() == 0 {
		return pane.Subject{}
	}
	p.list.Clamp(p.lines())
	_, atom := p.lineAt(p.list.At)
	if atom == nil {
		return pane.Subject{}
	}
	var step strings.Builder
	for _, sibling := range p.shown.steps[atom.position-1].Atoms {
		step.WriteString(sibling.Text + "\n")
	}
	return pane.Subject{Text: atom.Text, Whole: step.String(), Goal: atom.Text}
}

func (p *fixpoint) Hints() []widget.Hint {
	play := "play"
	if p.playing != nil {
		play = "pause"
	}
	toggle := "unpartitioned"
	if p.unpartitioned {
		toggle = "partitioned"
	}
	return []widget.Hint{
		widget.Does("step", widget.Left, widget.Right),
		widget.Does("partition", widget.Backward, widget.Forward),
		widget.Does("until", filterKey),
		widget.Does(play, widget.Space),
		widget.Does(toggle, unpartitionedKey),
		widget.Does("why", widget.Enter),
		widget.Does("clauses or atoms", otherListKey),
		widget.Does("next match", againKey),
		widget.Does("ends", widget.Home, widget.End),
	}
}
