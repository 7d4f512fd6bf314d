package tui

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
	"credence/internal/review/testrun"
	"credence/levels"
)

// authorsView marks whatever is not confined to the clearance.
const authorsView = "author's view"

// authoring is the part of the workbench that sees everything: reloading, editing and the tests.
type authoring struct {
	watcher   *watcher // nil where files are not watched
	reloading *job
	editing   atomic.Bool // the editor has the terminal
	broken    error       // why the files on disk do not load
	tests     fetch[bool, []testrun.Result]
}

func (b *bench) authorKey(p press) {
	switch {
	case !p.is(editKey, testsKey, scenarioKey):
	case b.capped():
		b.notice = "That is turned off under a ceiling."
	case p.is(editKey):
		b.edit()
	case p.is(testsKey):
		b.overlay = &report{}
	default:
		b.overlay = newChooser()
	}
}

func (b *bench) edit() {
	files := b.session.scenario.Files
	if len(files) == 0 {
		b.notice = "Bundled, so it cannot be edited. Copy it: credence examples NAME > mine.yaml"
		return
	}
	path, err := filepath.Abs(b.watcher.locate(files[0])) // so that it cannot pass for a flag
	if err != nil {
		b.notice = err.Error()
		return
	}
	editor := cmp.Or(os.Getenv("EDITOR"), os.Getenv("VISUAL"))
	command := exec.CommandContext(b.ctx, "sh", "-c", cmp.Or(editor, "vi")+` "$1"`, "sh", path)
	if runtime.GOOS == "windows" {
		command = exec.CommandContext(b.ctx, cmp.Or(editor, "notepad"), path)
	}
	b.editing.Store(true)
	b.commands = append(b.commands, tea.ExecProcess(command, func(err error) tea.Msg {
		return onLoop(func() {
			b.editing.Store(false)
			b.commands = append(b.commands, tea.EnableMouseCellMotion)
			if err != nil {
				b.notice = "The editor failed (" + err.Error() + "); set $EDITOR."
			} else {
				b.reload()
			}
		})
	}))
}

func (b *bench) watchFiles() {
	if b.watcher != nil && b.session != nil {
		if err := b.watcher.follow(b.session.scenario.Files, b.broken != nil); err != nil {
			b.notice = "Changes on disk will not be noticed: " + err.Error()
		}
	}
}

// reload reads the files again. If they do not load, the last good model stays.
func (b *bench) reload() {
	if b.session == nil || len(b.session.scenario.Files) == 0 {
		return
	}
	path := b.watcher.locate(b.session.scenario.Files[0])
	b.drop(b.reloading)
	b.reloading = b.start(func(ctx context.Context) (func(), error) {
		s, err := scenario.Load(ctx, path)
		if err == nil && len(s.Files) == 0 {
			err = diag.New(diag.Scenario, "%s is gone", path)
		}
		return func() { b.adopt(s) }, err
	}, b.breaks)
	b.reloading.quiet = true
}

func (b *bench) breaks(err error) {
	if b.broken = err; b.seesAll() && b.overlay == nil && b.typing == nil {
		b.overlay = &report{}
	}
	b.notice = ""
	b.watchFiles()
}

// adopt swaps in a new version of the scenario, keeping the person's place.
func (b *bench) adopt(s *scenario.Scenario) {
	carry := func(old levels.Label) levels.Label {
		label, _ := s.Order().Label(old.Level(), old.Compartments()...) // the zero Label if it is gone
		return label
	}
	clearance, ceiling, all := carry(b.clearance), carry(b.ceiling), s.Order().Levels()
	if b.capped() && ceiling == (levels.Label{}) {
		b.breaks(diag.New(diag.UnknownLabel, "the ceiling is no label any more"))
		return
	}
	// A clearance that is gone must not turn into a higher one.
	moved := len(all) > 0 && (clearance == levels.Label{} || b.capped() && !ceiling.Dominates(clearance))
	if moved {
		clearance = all[slices.IndexFunc(all, func(l levels.Label) bool { return !b.capped() || ceiling.Dominates(l) })]
	}
	if _, showing := b.overlay.(*report); showing && b.broken != nil {
		b.overlay = nil
	}
	if _, picking := b.overlay.(*labelPicker); picking {
		b.focus(nil)
		b.overlay = nil
	}
	b.session, b.broken, b.notice = newSession(s), nil, "Reloaded."
	b.clearance, b.ceiling, b.last, b.visited = clearance, ceiling, nil, nil
	if b.doubtMode(); moved {
		b.notice = "Reloaded. The clearance is gone, so it is now " + wording.Label(clearance) + "."
		b.forget()
	}
	b.watchFiles()
}

// dominates is Dominates for a label that may come from an earlier version of the scenario.
func (b *bench) dominates(label levels.Label) bool {
	carried := b.relabel(label.Level(), label.Compartments())
	return label == levels.Label{} || carried != levels.Label{} && b.clearance.Dominates(carried)
}

func (b *bench) brokenNotice() string {
	switch {
	case b.capped():
		return "The files on disk do not load; this is the last good model."
	case b.seesAll():
		e := diag.From(b.broken)
		e = &diag.Error{Message: e.Message, Place: diag.Place{File: filepath.Base(e.File), Line: e.Line, Column: e.Column}}
		return "Not reloaded (" + testsKey.Help().Key + " shows why): " + strings.TrimPrefix(e.Error(), ".: ")
	}
	return "Not reloaded: an error in " + filepath.Base(diag.From(b.broken).Short()) + ". " + testsKey.Help().Key + " shows it (" + authorsView + ")."
}

func (b *bench) runTests() {
	if !b.capped() {
		b.tests.compute(b, b.session.author, true, tester(b.session.scenario))
		b.tests.job.quiet = true
	}
}

func failures(results []testrun.Result) []testrun.Result {
	return slices.DeleteFunc(slices.Clone(results), func(r testrun.Result) bool { return r.Failure == "" })
}

func (b *bench) tally() string {
	results := b.tests.value
	switch failed := len(failures(results)); {
	case b.capped() || b.tests.err == nil && len(results) == 0:
		return ""
	case b.tests.err != nil:
		return dim.Render("author: ") + bad.Render("✗ tests refused") + " "
	case failed > 0:
		return dim.Render("author: ") + bad.Render(fmt.Sprintf("✗ %d/%d tests pass", len(results)-failed, len(results))) + " "
	}
	return dim.Render("author: ") + good.Render(fmt.Sprintf("✓ %d/%[1]d tests pass", len(results))) + " "
}

// report shows the load error, the warnings about tables, and the tests that fail.
type report struct{ page }

func (r *report) draw(b *bench, c *canvas) {
	c.paragraph(changed, "Loading and tests · the "+authorsView+": it sees everything")
	var text []string
	if b.broken != nil {
		text = append(text, "The files on disk do not load, so the last good model stays.", diag.From(b.broken).Report(), "")
	}
	for _, warning := range b.session.scenario.Warnings {
		text = append(text, "warning: "+warning.Report())
	}
	for _, result := range b.tests.value {
		if result.Warnings != "" {
			text = append(text, result.Warnings)
		}
	}
	if b.tests.err != nil {
		text = append(text, diag.From(b.tests.err).Report())
	}
	failed := failures(b.tests.value)
	if b.tests.ready {
		text = append(text, fmt.Sprintf("%d of %s pass.", len(b.tests.value)-len(failed), wording.Count(len(b.tests.value), "test")))
	}
	for _, f := range failed {
		text = append(text, "✗ "+wording.Placed(f.Name, f.Place), "    "+strings.ReplaceAll(f.Failure, "\n", "\n    "))
	}
	r.first = scroll(c, wrap(strings.Join(text, "\n"), c.width-2), r.first)
}

func tester(s *scenario.Scenario) func(context.Context) ([]testrun.Result, error) {
	return func(ctx context.Context) ([]testrun.Result, error) { return testrun.Loaded(ctx, s) }
}
