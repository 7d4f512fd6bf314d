package tui

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"credence/levels"
)

// component is a pane, or something that opens over the panes.
type component interface {
	// sync asks for what the component is about to draw. It is called after every event.
	sync(b *bench)
	// press obeys a key, and reports whether it knew it.
	press(b *bench, p press) bool
	draw(b *bench, c *canvas)
	hints(b *bench) []hint
}

// pane is a component with a tab. To add one, write it and list it in newPanes.
type pane interface {
	component
	// titles gives a name and a short one, and says in a sentence what the pane is for.
	titles() (name, short, about string)
	// forget drops what the person typed or chose at a clearance that the new one does not dominate.
	forget(b *bench)
}

// The panes that others send the person to.
const (
	queryPane        = 3
	objectsPane      = 5
	transactionsPane = 7
)

func newPanes(b *bench) []pane {
	return []pane{newBeliefs(b), &fixpoint{}, &partitions{}, newQuery(b), &comparison{}, newObjects(b), &auditPane{}, newTransactions(b)}
}

// bench is the workbench: what is being looked at, and by whom. The panes keep their own state.
type bench struct {
	ctx     context.Context
	options Options

	session *session // nil until a scenario is open
	standpoint
	outline  fetch[bool, outline]
	relation string // the one chosen, which the reader may not know
	authoring

	panes   []pane
	active  int
	overlay component
	typing  *prompt
	notice  string // shown until the next key

	width, height int
	screen

	jobs     map[*job]bool
	attempt  int // counts requests to try failed work again
	commands []tea.Cmd
	timer    func(time.Duration, func(time.Time) tea.Msg) tea.Cmd
	ticking  bool
	ticks    int
}

func (b *bench) open(o opening) {
	for j := range b.jobs {
		b.drop(j)
	}
	b.session, b.standpoint, b.active = o.session, standpoint{clearance: o.clearance, ceiling: o.ceiling, mode: o.mode}, o.pane
	b.panes, b.overlay, b.relation, b.broken = newPanes(b), nil, "", nil
	b.watchFiles()
}

func (b *bench) reader() *reader { return b.session.reader(b.clearance) }

func (b *bench) order() *levels.Order { return b.session.scenario.Order() }

// front is the component that is in sight and has the keys.
func (b *bench) front() component {
	if b.overlay != nil {
		return b.overlay
	}
	return b.panes[b.active]
}

// Init implements tea.Model.
func (b *bench) Init() tea.Cmd { return b.settle() }

// Update implements tea.Model.
func (b *bench) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case onLoop:
		msg()
	case tea.WindowSizeMsg:
		b.width, b.height = max(0, msg.Width), max(0, msg.Height)
	case tea.KeyMsg:
		for _, single := range separate(msg) {
			b.key(single)
			b.sync()
		}
	case tea.MouseMsg:
		b.mouse(msg)
	}
	return b, b.settle()
}

func (b *bench) sync() {
	if b.session != nil {
		if r := b.reader(); b.outline.want(b, r, true, r.outline) {
			b.settleMode()
		}
		b.runTests()
	}
	b.front().sync(b)
}

func (b *bench) settle() tea.Cmd {
	b.sync()
	commands := b.commands
	b.commands = nil
	return tea.Batch(commands...)
}

// separate undoes the joining of keys that arrive together: several letters, or Esc and a letter.
func separate(msg tea.KeyMsg) (keys []tea.KeyMsg) {
	if msg.Alt {
		msg.Alt, keys = false, append(keys, tea.KeyMsg{Type: tea.KeyEsc})
	}
	if msg.Type != tea.KeyRunes || msg.Paste {
		return append(keys, msg)
	}
	for _, r := range msg.Runes {
		keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return keys
}

func (b *bench) focus(p *prompt) {
	if b.typing != nil {
		b.typing.input.Blur()
		b.typing.offers = nil
	}
	if b.typing = p; p != nil {
		p.input.Focus()
	}
}

func (b *bench) key(msg tea.KeyMsg) {
	p := press(msg.String())
	switch b.notice = ""; {
	case msg.Type == tea.KeyCtrlC:
		b.commands = append(b.commands, tea.Quit)
	case p.is(suspendKey):
		b.suspend()
	case p.is(redrawKey):
		b.commands = append(b.commands, tea.ClearScreen)
	case p.is(backKey) && b.progress() != "":
		b.interrupt()
	case p.is(backKey) && b.typing != nil:
		b.focus(nil)
	case b.typing != nil:
		b.typing.update(b, msg)
	case b.overflows && b.session != nil && p.is(upKey, downKey):
		b.refusalTop += p.direction(upKey, downKey)
	case msg.Paste || b.front().press(b, p):
	case p.is(quitKey):
		b.commands = append(b.commands, tea.Quit)
	case b.session != nil:
		b.globalKey(p)
	}
}

func (b *bench) globalKey(p press) {
	switch {
	case p.is(backKey) && b.overlay != nil:
		b.overlay = nil
	case p.is(backKey):
		b.interrupt()
	case len(p) == 1 && p[0] >= '1' && int(p[0]-'1') < len(b.panes):
		b.show(int(p[0] - '1'))
	case p.is(nextPaneKey, lastPaneKey):
		b.show((b.active + len(b.panes) + p.direction(lastPaneKey, nextPaneKey)) % len(b.panes))
	case p.is(promptKey):
		b.show(queryPane)
		b.front().press(b, p)
	case p.is(helpKey):
		b.overlay = &help{}
	case p.is(retryKey):
		b.attempt++
	case !b.standpointKey(p):
		b.authorKey(p)
	}
}

func (b *bench) show(pane int) {
	b.focus(nil)
	b.active, b.overlay = pane, nil
}

func (b *bench) mouse(msg tea.MouseMsg) {
	switch {
	case msg.Action != tea.MouseActionPress:
	case msg.Button == tea.MouseButtonWheelUp:
		b.front().press(b, press(upKey.Keys()[0]))
	case msg.Button == tea.MouseButtonWheelDown:
		b.front().press(b, press(downKey.Keys()[0]))
	case msg.Button == tea.MouseButtonLeft:
		b.notice = ""
		b.focus(nil)
		for _, z := range b.zones {
			if msg.Y == z.y && msg.X >= z.x && msg.X < z.x+z.width {
				z.click()
				break
			}
		}
	}
}
