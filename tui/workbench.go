package tui

import (
	"context"
	"io"
	"os/exec"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/display/widget"
	"credence/internal/files/scenario"
	"credence/internal/review/testrun"
	"credence/tui/internal/author"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

// The panes that the workbench sends the person to, by their place in newPanes.
const (
	beliefsPane      = 0
	queryPane        = 3
	comparePane      = 4
	objectsPane      = 5
	auditPane        = 6
	transactionsPane = 7
	accessPane       = 8
)

// relationPanes show the chosen relation.
var relationPanes = []int{beliefsPane, comparePane, accessPane}

// newPanes lists the panes in the order of their tabs.
func newPanes(forReader pane.Host, forAuthor author.Host) []pane.Pane {
	return []pane.Pane{
		reader.NewBeliefs(forReader),
		reader.NewFixpoint(forReader),
		reader.NewPartitions(forReader),
		reader.NewQuery(forReader),
		reader.NewCompare(forReader),
		reader.NewObjects(forReader),
		author.NewAudit(forAuthor),
		author.NewTransactions(forAuthor),
		author.NewAccess(forAuthor),
	}
}

// workbench is what is being looked at, and by whom. The panes keep their own state.
type workbench struct {
	ctx     context.Context
	options Options

	session *session // nil until a scenario is open
	viewer
	outline  pane.Fetch[pane.Once, pane.Outline]
	relation string // the one chosen, which the reader may not know
	census   census
	usual    usualRelation

	watcher   *watcher // nil where files are not watched
	reloading *pane.Job
	// lastRead is the scenario as its files were last found, and reloadNotice is what the next reload says.
	lastRead     *scenario.Scenario
	hasReloaded  bool
	reloadNotice string
	editing      atomic.Bool // the editor has the terminal
	broken       error       // why the files on disk do not load
	tried        []string    // the files that the failed load asked for
	tests        pane.Fetch[pane.Once, []testrun.Result]

	whatIf whatIf

	panes   []pane.Pane
	active  int
	overlay pane.Component
	typing  *widget.Prompt
	notice  string // shown until the next key

	width, height int
	side          sideChoice
	screen        widget.Screen
	suspending    bool // so that two requests at once stop the job only once

	jobs     map[*pane.Job]*jobControl
	attempt  int // counts requests to try failed work again
	commands []tea.Cmd
	timer    func(time.Duration, func(time.Time) tea.Msg) tea.Cmd
	execute  func(*exec.Cmd, tea.ExecCallback) tea.Cmd
	out      io.Writer // the terminal
	ticking  bool
	ticks    int
}

func (w *workbench) open(o opening) {
	for job := range w.jobs {
		w.Drop(job)
	}
	w.session = o.session
	w.lastRead, w.hasReloaded = o.session.scenario, false
	w.whatIf = whatIf{}
	w.viewer = o.viewer
	w.panes = newPanes(w.forReader(), w)
	w.active = o.pane
	w.overlay = nil
	w.relation, w.usual = "", usualRelation{}
	w.broken = nil
	w.tried = nil
	w.watchFiles()
}

// front is the component that is in sight and has the keys.
func (w *workbench) front() pane.Component {
	if w.overlay != nil {
		return w.overlay
	}
	return w.panes[w.active]
}

func (w *workbench) show(number int) {
	w.Focus(nil)
	if hidden, is := w.panes[w.active].(pane.Releasing); is && number != w.active {
		hidden.Release()
	}
	w.active = number
	w.overlay = nil
}

// Init implements tea.Model.
func (w *workbench) Init() tea.Cmd { return w.settle() }

// Update implements tea.Model.
func (w *workbench) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case onLoop:
		msg()
	case tea.WindowSizeMsg:
		w.width, w.height = max(0, msg.Width), max(0, msg.Height)
	case tea.KeyMsg:
		for _, single := range separate(msg) {
			w.key(single)
			w.sync()
		}
	case tea.MouseMsg:
		w.mouse(msg)
	}
	return w, w.settle()
}

func (w *workbench) sync() {
	if w.session != nil {
		model := w.Model()
		if w.outline.Compute(w, model, pane.Once{}, model.Outline) {
			w.settleMode()
			w.settleRelation()
		}
		w.runTests()
		w.syncEffects()
	}
	w.front().Sync()
	if w.session != nil {
		w.syncCensus()
	}
}

func (w *workbench) settle() tea.Cmd {
	w.sync()
	commands := w.commands
	w.commands = nil
	return tea.Batch(commands...)
}
