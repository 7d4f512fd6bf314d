package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
	"credence/internal/review/audit"
	"credence/internal/review/testrun"
	"credence/levels"
	"credence/tui/internal/author"
	"credence/tui/internal/pane"
)

// effects is what the changes of a what-if do.
type effects struct {
	sight    pane.Fetch[audienceRequest, sightEffects]
	verdicts pane.Fetch[pane.Once, verdicts]
}

// audienceRequest asks about the readers whom a clearance dominates, or about all.
type audienceRequest struct {
	clearance levels.Label
	everyone  bool
}

// verdicts is the tests and the findings that the changes turn.
type verdicts struct {
	failing, passing []string
	raised, mended   []audit.Finding
}

// showsEveryone reports whether effects may be shown that depend on data above the clearance.
func (w *workbench) showsEveryone() bool {
	list, isOpen := w.overlay.(*changeList)
	return w.SeesAll() || isOpen && list.unguarded
}

func (w *workbench) syncEffects() {
	if !w.Trying() {
		w.Drop(w.whatIf.sight.Job)
		w.Drop(w.whatIf.verdicts.Job)
		w.whatIf.effects = effects{}
		return
	}
	base, after := w.whatIf.base, w.session.scenario
	request := audienceRequest{w.clearance, w.showsEveryone()}
	readers := w.readersBelow()
	w.whatIf.sight.Compute(w, w.Unlabelled(), request, func(ctx context.Context) (sightEffects, error) {
		if request.everyone {
			return effectsOf(access.CompareSight(ctx, base.scenario, after))
		}
		return effectsOf(access.CompareFor(ctx, base.scenario, after, readers))
	})
	w.whatIf.sight.Job.Quiet = true
	if request.everyone {
		w.whatIf.verdicts.Compute(w, w.Unlabelled(), pane.Once{}, func(ctx context.Context) (verdicts, error) {
			return compareVerdicts(ctx, base, after)
		})
		w.whatIf.verdicts.Job.Quiet = true
	}
}

// readersBelow lists readers without a look at the data, since the labels that occur there may be hidden.
func (w *workbench) readersBelow() (readers []access.Reader) {
	for _, named := range w.Roster().Readers {
		readers = append(readers, access.Reader{Name: named.Name, Clearance: named.Clearance})
	}
	labels := []levels.Label{w.clearance}
	if len(readers) == 0 {
		labels = append(pane.LevelsSeen(w), w.clearance)
	}
	for _, label := range labels {
		if !slices.ContainsFunc(readers, func(r access.Reader) bool { return r.Clearance == label }) {
			readers = append(readers, access.Reader{Name: label.Compact(), Clearance: label})
		}
	}
	return readers
}

// judgement is a scenario's tests and findings.
type judgement struct {
	tests    []testrun.Result
	findings []audit.Finding
}

func judge(ctx context.Context, s *scenario.Scenario) (j *judgement, err error) {
	j = &judgement{}
	if j.tests, err = testrun.Loaded(ctx, s); err != nil {
		return nil, err
	}
	if j.findings, err = audit.Check(ctx, s); err != nil {
		return nil, err
	}
	return j, nil
}

func compareVerdicts(ctx context.Context, base *session, changed *scenario.Scenario) (v verdicts, err error) {
	before := base.judged.Load()
	if before == nil {
		if before, err = judge(ctx, base.scenario); err != nil {
			return v, err
		}
		base.judged.Store(before)
	}
	after, err := judge(ctx, changed)
	if err != nil {
		return v, err
	}
	for i, test := range after.tests {
		if passed := before.tests[i].Failure == ""; passed && test.Failure != "" {
			v.failing = append(v.failing, test.Name)
		} else if !passed && test.Failure == "" {
			v.passing = append(v.passing, test.Name)
		}
	}
	v.raised, v.mended = access.OnlyIn(after.findings, before.findings), access.OnlyIn(before.findings, after.findings)
	return v, nil
}

// effect is one thing that happens to some readers, tests or findings.
type effect struct {
	style   lipgloss.Style
	heading string
	items   []string // the first few
	count   int
}

const mostItems = 20

func newEffect[T any](style lipgloss.Style, lead, noun string, all []T, spell func(T) string) []effect {
	if len(all) == 0 {
		return nil
	}
	e := effect{style: style, heading: lead + " " + wording.Count(len(all), noun), count: len(all)}
	for _, item := range all[:min(len(all), mostItems)] {
		e.items = append(e.items, spell(item))
	}
	return []effect{e}
}

func asIs(text string) string { return text }

// sightEffects is the gains and losses of sight, and what else changes for the readers.
type sightEffects struct{ seen, others []effect }

func effectsOf(impact *access.Impact, err error) (sightEffects, error) {
	if err != nil {
		return sightEffects{}, err
	}
	var seen, others []effect
	spell := func(c *access.ValueChange) string {
		return fmt.Sprintf("%s %s: %s = %s", c.Relation, c.Key, c.Attribute, c.Value)
	}
	for _, group := range impact.Groups() {
		names := group.Names(impact.Readers)
		who, ending := diag.List(names), ""
		if len(names) == 1 {
			ending = "s"
		} else if len(names) > 3 {
			who = fmt.Sprintf("%s and %d others", names[0], len(names)-1)
		}
		e := impact.On(group[0])
		seen = slices.Concat(seen,
			newEffect(widget.Bad, "+ "+who+" gain"+ending, "value", e.Gained, spell),
			newEffect(widget.Notable, "− "+who+" lose"+ending, "value", e.Lost, spell))
		others = slices.Concat(others,
			newEffect(widget.Plain, who+" now believe"+ending, "value", e.Believed, spell),
			newEffect(widget.Plain, who+" no longer believe"+ending, "value", e.Disbelieved, spell),
			newEffect(widget.Plain, who+" now derive"+ending, "atom", e.Derived, asIs),
			newEffect(widget.Plain, who+" no longer derive"+ending, "atom", e.Underived, asIs))
	}
	return sightEffects{seen, others}, nil
}

func (v verdicts) effects() []effect {
	spell := func(f audit.Finding) string { return f.Code + ": " + f.Message }
	return slices.Concat(
		newEffect(widget.Bad, "✗ breaks", "test", v.failing, asIs),
		newEffect(widget.Good, "✓ mends", "test", v.passing, asIs),
		newEffect(widget.Bad, "✗ raises", "finding", v.raised, spell),
		newEffect(widget.Good, "✓ mends", "finding", v.mended, spell))
}

// stripHeight is how many lines drawStrip takes.
func (w *workbench) stripHeight() int {
	if _, isListed := w.overlay.(*changeList); !w.Trying() || isListed {
		return 0
	}
	return 2
}

// drawStrip says what the changes do.
func (w *workbench) drawStrip(c *widget.Canvas) {
	const lead = " what if "
	sight, turned := &w.whatIf.sight, &w.whatIf.verdicts
	room := c.Width - len(lead) - 1
	first := pending(sight.Err, "who gains or loses")
	if sight.Ready {
		first = inBrief(sight.Value.seen, room, "nobody's sight changes")
		if len(sight.Value.seen) == 0 && len(sight.Value.others) > 0 {
			first = inBrief(sight.Value.others, room, "")
		}
	}
	second := widget.Dim.Render("for readers up to this clearance; W then a shows all (" + author.View + ")")
	if w.showsEveryone() && turned.Ready {
		second = inBrief(turned.Value.effects(), room, "no test and no finding changes")
	} else if w.showsEveryone() {
		second = pending(turned.Err, "tests and findings")
	}
	c.Line(widget.Strong.Reverse(true).Render(lead), " ", first)
	c.Line(widget.Pad(widget.HintLine([]widget.Hint{widget.Does("undo", undoKey)}), len(lead)), " ", second)
}

func pending(err error, what string) string {
	if err != nil {
		return widget.Bad.Render(inert.Line(what + ": " + diag.From(err).Message))
	}
	return widget.Dim.Render(what + "…")
}

// inBrief puts effects on one line, each with its first item if there is room.
func inBrief(all []effect, room int, none string) string {
	if len(all) == 0 {
		return widget.Dim.Render(none)
	}
	var short, long []string
	for _, e := range all {
		heading := e.style.Render(inert.Line(e.heading))
		example := widget.Cut(inert.Line(e.items[0]), max(room/2, room/len(all)-len(e.heading)-4))
		if e.count > 1 {
			example += ", …"
		}
		short, long = append(short, heading), append(long, heading+" ("+example+")")
	}
	between := widget.Dim.Render(" · ")
	if line := strings.Join(long, between); len(all) == 1 || ansi.StringWidth(line) <= room {
		return line
	}
	return strings.Join(short, between)
}
