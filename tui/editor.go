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
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
)

// edit opens the editor at a place in one of the scenario's files. Any other place stands for the scenario's own.
func (w *workbench) edit(place diag.Place) {
	files := w.session.scenario.Files
	if len(files) == 0 {
		w.notice = "Bundled, so it cannot be edited. Copy it: credence examples NAME > mine.yaml"
		return
	}
	if w.session.scenario.IsRemote(place) {
		w.notice = "That is in the table " + inert.Line(place.File) + " in PostgreSQL. E edits the scenario."
		return
	}
	if isWorkbook(place.File) {
		w.notice = fmt.Sprintf("That is in row %d of the workbook %s. E edits the scenario.", place.Line, place.File)
		return
	}
	if !slices.Contains(files, place.File) {
		place = diag.Place{File: files[0]}
	}
	path, err := filepath.Abs(w.watcher.locate(place.File)) // so that it cannot pass for a flag
	if err != nil {
		w.notice = err.Error()
		return
	}
	w.editing.Store(true)
	done := func(err error) tea.Msg { return onLoop(func() { w.edited(err) }) }
	w.commands = append(w.commands, w.execute(editorCommand(w.ctx, path, place.Line), done))
}

func isWorkbook(path string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".xls")
}

func editorCommand(ctx context.Context, path string, line int) *exec.Cmd {
	editor := cmp.Or(os.Getenv("EDITOR"), os.Getenv("VISUAL"))
	if runtime.GOOS == "windows" {
		editor = cmp.Or(editor, "notepad")
		return exec.CommandContext(ctx, editor, editorArguments(editor, path, line)...)
	}
	editor = cmp.Or(editor, "vi")
	args := append([]string{"-c", editor + ` "$@"`, "sh"}, editorArguments(editor, path, line)...)
	return exec.CommandContext(ctx, "sh", args...)
}

// editorArguments names a line as an editor wants it. Most follow vi.
func editorArguments(editor, path string, line int) []string {
	if line == 0 {
		return []string{path}
	}
	number := strconv.Itoa(line)
	for word := range strings.FieldsSeq(strings.ToLower(editor)) {
		name := filepath.Base(strings.Trim(word, `"'`))
		switch strings.TrimSuffix(name, filepath.Ext(name)) {
		case "code", "code-insiders", "codium", "cursor":
			return []string{"--goto", path + ":" + number}
		case "subl", "zed", "hx", "helix":
			return []string{path + ":" + number}
		case "mate", "kate", "idea", "goland":
			return []string{"--line", number, path}
		case "notepad", "open", "xdg-open", "ed":
			return []string{path}
		}
	}
	return []string{"+" + number, path}
}

func (w *workbench) edited(err error) {
	w.editing.Store(false)
	w.commands = append(w.commands, tea.EnableMouseCellMotion)
	if err != nil {
		w.notice = "The editor failed (" + err.Error() + "); set $EDITOR."
		return
	}
	w.reload()
}
