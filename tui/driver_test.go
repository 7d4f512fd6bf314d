package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// driver stands in for the terminal: it presses keys, runs the work that they start, and reads the screen.
type driver struct {
	testing.TB
	workbench *workbench
	held      bool // work waits until release
	queue     []tea.Cmd
	timers    []func(time.Time) tea.Msg
	quit      bool
}

func drive(t testing.TB, options Options) *driver {
	t.Helper()
	w, err := newWorkbench(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	d := &driver{TB: t, workbench: w}
	w.timer = func(_ time.Duration, fire func(time.Time) tea.Msg) tea.Cmd {
		d.timers = append(d.timers, fire)
		return nil
	}
	d.queue = []tea.Cmd{w.Init()}
	return d.release()
}

func open(t testing.TB, scenario string) *driver { return drive(t, Options{Scenario: scenario}) }

func saved(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (d *driver) send(msg tea.Msg) *driver {
	_, command := d.workbench.Update(msg)
	d.workbench.View()
	d.queue = append(d.queue, command)
	if !d.held {
		d.release()
	}
	return d
}

// release runs all waiting work, until the workbench is idle.
func (d *driver) release() *driver {
	d.held = true
	for len(d.queue) > 0 {
		d.runNext()
	}
	d.held = false
	return d
}

func (d *driver) runNext() {
	command := d.queue[0]
	d.queue = d.queue[1:]
	if command == nil {
		return
	}
	switch msg := command().(type) {
	case tea.BatchMsg:
		d.queue = append(d.queue, msg...)
	case tea.QuitMsg:
		d.quit = true
	default:
		d.send(msg)
	}
}

// wait lets the timers that are running go off.
func (d *driver) wait() *driver {
	timers := d.timers
	d.timers = nil
	for _, fire := range timers {
		d.send(fire(time.Time{}))
	}
	return d
}

var keyTypes = map[string]tea.KeyType{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
	"enter": tea.KeyEnter, "esc": tea.KeyEsc, "tab": tea.KeyTab, "space": tea.KeySpace,
	"pgdown": tea.KeyPgDown, "ctrl+r": tea.KeyCtrlR,
}

// press takes names of keys, or single letters, with spaces between.
func (d *driver) press(keys string) *driver {
	for key := range strings.FieldsSeq(keys) {
		if kind, named := keyTypes[key]; named {
			d.send(tea.KeyMsg{Type: kind})
		} else {
			d.write(key)
		}
	}
	return d
}

func (d *driver) write(text string) *driver {
	return d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text)})
}

func (d *driver) ask(goal string) *driver { return d.press(":").write(goal).press("enter esc") }

func (d *driver) resize(width, height int) *driver {
	return d.send(tea.WindowSizeMsg{Width: width, Height: height})
}

func (d *driver) screen() string {
	lines := strings.Split(ansi.Strip(d.workbench.View()), "\n")
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return strings.Join(lines, "\n") + "\n"
}

func (d *driver) clickAt(x, y int) *driver {
	return d.send(tea.MouseMsg{X: x, Y: y, Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
}

// click clicks on the first place where some text is.
func (d *driver) click(text string) *driver {
	d.Helper()
	for y, line := range strings.Split(d.screen(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			return d.clickAt(ansi.StringWidth(before), y)
		}
	}
	d.Fatalf("no %q to click on:\n%s", text, d.screen())
	return d
}

func (d *driver) expect(present bool, texts []string) *driver {
	d.Helper()
	flowing := strings.Join(strings.Fields(d.screen()), " ")
	for _, text := range texts {
		if strings.Contains(flowing, text) != present {
			d.Fatalf("%q on the screen: %t, want %t\n%s", text, !present, present, d.screen())
		}
	}
	return d
}

// shows checks for texts, with any run of spaces and line ends read as one space.
func (d *driver) shows(texts ...string) *driver {
	d.Helper()
	return d.expect(true, texts)
}

func (d *driver) hides(texts ...string) {
	d.Helper()
	d.expect(false, texts)
}
