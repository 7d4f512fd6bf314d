// Package picture draws a terminal's screen as SVG.
package picture

import (
	"fmt"
	"html"
	"image/color"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/cellbuf"
)

// The size of a cell and of the margin, in pixels.
const cellWidth, cellHeight, margin = 9, 19, 14

const background, foreground = "#16181d", "#d8dce4"

// basic is the terminal's own palette, of which the bright half repeats the other.
var basic = []string{"#16181d", "#f47a7a", "#7fd18b", "#e6c36a", "#79b0ff", "#d39cf2", "#6fd3dc", "#d8dce4"}

// strokes gives the arms of the characters of boxes, which fonts do not join from line to line.
var strokes = map[rune]string{
	'─': "we", '│': "ns", '┌': "se", '┐': "sw", '└': "ne", '┘': "nw", '╭': "se", '╮': "sw", '╰': "ne", '╯': "nw",
	'├': "nse", '┤': "nsw", '┬': "wes", '┴': "wen", '┼': "nswe",
	'━': "we", '┃': "ns", '┏': "se", '┓': "sw", '┗': "ne", '┛': "nw",
}

// look is how a run of cells is drawn.
type look struct {
	ink, paper                  string
	bold, faint, italic, struck bool
}

// SVG draws a screen, which is text with escape sequences, on a dark terminal.
func SVG(screen string, columns, lines int) string {
	cells := cellbuf.NewBuffer(columns, lines)
	cellbuf.SetContent(cells, screen)
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-size="15" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" xml:space="preserve">`+"\n",
		columns*cellWidth+2*margin, lines*cellHeight+2*margin)
	fmt.Fprintf(&svg, `<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", background)
	for y := range lines {
		for x := 0; x < columns; {
			x = drawRun(&svg, cells, x, y)
		}
	}
	return svg.String() + "</svg>\n"
}

// drawRun draws the cells from x on that look alike, and returns where they end.
func drawRun(svg *strings.Builder, cells *cellbuf.Buffer, start, y int) (end int) {
	l := lookOf(cells.Cell(start, y).Style)
	var text, places, path strings.Builder
	top := margin + y*cellHeight
	for end = start; end < cells.Width() && lookOf(cells.Cell(end, y).Style) == l; {
		cell, left := cells.Cell(end, y), margin+end*cellWidth
		if arms, isBox := strokes[cell.Rune]; isBox {
			path.WriteString(armsAt(arms, left, top))
		} else if cell.Rune > ' ' {
			text.WriteString(html.EscapeString(string(cell.Rune)))
			fmt.Fprintf(&places, " %d", left)
		}
		end += max(1, cell.Width)
	}
	left, width := margin+start*cellWidth, (end-start)*cellWidth
	if l.paper != background {
		fmt.Fprintf(svg, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n",
			left, top, width, cellHeight, l.paper)
	}
	if l.struck {
		fmt.Fprintf(&path, "M%d %dh%d", left, top+cellHeight/2, width)
	}
	if path.Len() > 0 {
		fmt.Fprintf(svg, `<path d="%s" stroke="%s"%s/>`+"\n", &path, l.ink, flag(l.faint, ` opacity=".55"`))
	}
	if text.Len() > 0 {
		fmt.Fprintf(svg, `<text x="%s" y="%d" fill="%s"%s%s%s>%s</text>`+"\n", places.String()[1:], top+14, l.ink,
			flag(l.bold, ` font-weight="bold"`), flag(l.italic, ` font-style="italic"`), flag(l.faint, ` opacity=".6"`),
			&text)
	}
	return end
}

func armsAt(arms string, left, top int) (path string) {
	middleX, middleY := float64(left)+cellWidth/2.0, float64(top)+cellHeight/2.0
	switch arms {
	case "we":
		return fmt.Sprintf("M%d %gh%d", left, middleY, cellWidth)
	case "ns":
		return fmt.Sprintf("M%g %dv%d", middleX, top, cellHeight)
	}
	steps := map[rune]string{'n': "v-9.5", 's': "v9.5", 'w': "h-4.5", 'e': "h4.5"}
	for _, arm := range arms {
		path += fmt.Sprintf("M%g %g%s", middleX, middleY, steps[arm])
	}
	return path
}

func flag(isSet bool, attribute string) string {
	if isSet {
		return attribute
	}
	return ""
}

func lookOf(style cellbuf.Style) look {
	has := func(attribute cellbuf.AttrMask) bool { return style.Attrs&attribute != 0 }
	l := look{
		ink:    spell(style.Fg, foreground),
		paper:  spell(style.Bg, background),
		bold:   has(cellbuf.BoldAttr),
		faint:  has(cellbuf.FaintAttr),
		italic: has(cellbuf.ItalicAttr),
		struck: has(cellbuf.StrikethroughAttr),
	}
	if has(cellbuf.ReverseAttr) {
		l.ink, l.paper = l.paper, l.ink
	}
	return l
}

func spell(c color.Color, unset string) string {
	if c == nil {
		return unset
	}
	if number, isBasic := c.(ansi.BasicColor); isBasic {
		return basic[number%8]
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
