// Package report writes a scenario's review as one HTML file, which needs no script and no network.
package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/display/palette"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/levels"
)

var (
	//go:embed *.html
	templates embed.FS
	//go:embed style.css
	styleSheet string
)

// page is all that a report shows. A section without content is left out.
type page struct {
	Title, Description string
	Clearance          *chip // of the one reader whom it is for, if there are levels
	Figures            []figure
	Labels, Objects    *drawing
	Methods            methodTable
	Views              []readerView
	Author             *authorsPart // nil in a reader's report

	Style  template.CSS
	Policy string
}

// figure is a number at the head of the page.
type figure struct {
	Number, Caption string
	Section         string // that it leads to
	Verdict         string // good, warning, error or empty
}

func counted(n int, noun, section string) figure {
	number, caption, _ := strings.Cut(wording.Count(n, noun), " ")
	return figure{Number: number, Caption: caption, Section: section}
}

// excerpt is the start of a list, and how many items it leaves out.
type excerpt[T any] struct {
	Shown []T
	More  int
}

func firstOf[T any](items []T, most int) excerpt[T] {
	shown := min(len(items), most)
	return excerpt[T]{items[:shown], len(items) - shown}
}

// Bounds on users' text, in the width of a letter.
const (
	longestValue = 160
	longestProse = 2000
)

func short(text string) string { return ansi.Truncate(inert.Line(text), longestValue, "…") }

func prose(text string) string {
	return ansi.Truncate(inert.Lines(strings.TrimSpace(text)), longestProse, "…")
}

func spell(v value.Value) string { return short(wording.Value(v)) }

// chip is a label in its colour.
type chip struct{ Text, Class string }

// inks gives each label on a page a CSS class, since the page's policy forbids style attributes.
type inks struct {
	palette palette.Palette
	chips   map[levels.Label]*chip
	rules   strings.Builder
}

func newInks(order *levels.Order) *inks {
	return &inks{palette: palette.New(order), chips: map[levels.Label]*chip{{}: nil}}
}

// chip returns nil for the zero Label.
func (k *inks) chip(label levels.Label) *chip {
	if known, isKnown := k.chips[label]; isKnown {
		return known
	}
	c, colour := &chip{short(label.Compact()), fmt.Sprint("label", len(k.chips))}, k.palette.Of(label)
	rule := func(s palette.Shades) string {
		return fmt.Sprintf(".%s { --ink: %s; --fill: %s; --accent: %s }", c.Class, s.Ink, s.Fill, s.Accent)
	}
	fmt.Fprintf(&k.rules, "%s\n@media screen and (prefers-color-scheme: dark) { %s }\n",
		rule(colour.Light), rule(colour.Dark))
	k.chips[label] = c
	return c
}

func (p *page) render(k *inks) ([]byte, error) {
	// A browser hashes the sheet with plain line ends, whatever a checkout has made of them.
	style := strings.ReplaceAll(styleSheet, "\r", "") + k.rules.String()
	hash := sha256.Sum256([]byte(style))
	p.Style = template.CSS(style) // it holds no text of a user's
	p.Policy = fmt.Sprintf("default-src 'none'; style-src 'sha256-%s'; base-uri 'none'; form-action 'none'",
		base64.StdEncoding.EncodeToString(hash[:]))
	functions := template.FuncMap{"count": wording.Count, "number": wording.Number}
	t, err := template.New("page.html").Funcs(functions).ParseFS(templates, "*.html")
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}
