package tui

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"credence/internal/dev/picture"
)

var pictured = regexp.MustCompile(`<!-- picture: (\S+) (\d+)x(\d+) ?(.*) -->\n!\[[^]]+\]\((\S+)\)`)

// TestTheManualsPictures draws each image of the README that is marked "picture: SCENARIO WIDTHxHEIGHT KEYS".
func TestTheManualsPictures(t *testing.T) {
	defer lipgloss.SetColorProfile(lipgloss.ColorProfile())
	lipgloss.SetColorProfile(termenv.TrueColor)
	marks := pictured.FindAllStringSubmatch(contentOf(t, "../README.md"), -1)
	if len(marks) == 0 {
		t.Fatal("the README has no pictures")
	}
	for _, mark := range marks {
		width, _ := strconv.Atoi(mark[2]) // the pattern allows only digits
		height, _ := strconv.Atoi(mark[3])
		d := open(t, mark[1]).resize(width, height).press(mark[4])
		svg, path := picture.SVG(d.workbench.View(), width, height), filepath.Join("..", mark[5])
		if os.Getenv("UPDATE_DOCS") != "" {
			saved(t, "", path, svg)
		} else if contentOf(t, path) != svg {
			t.Errorf("%s is out of date; UPDATE_DOCS=1 draws it again", mark[5])
		}
	}
}
