package table

import (
	"errors"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

// elapsedPrinter spells elapsed times. The library formats only cells, and knows neither conditions nor
// negative times, so it is given a cell of a scratch workbook with one section and no sign.
type elapsedPrinter struct {
	scratch *excelize.File
	styles  map[string]int // by pattern
}

func (p *elapsedPrinter) spell(days float64, pattern string) (string, error) {
	const sheet, place = "Sheet1", "A1"
	style, err := p.style(pattern)
	if err != nil {
		return "", err
	}
	err = errors.Join(
		p.scratch.SetCellFloat(sheet, place, math.Abs(days), -1, 64),
		p.scratch.SetCellStyle(sheet, place, place, style))
	if err != nil {
		return "", err
	}
	shown, err := p.scratch.GetCellValue(sheet, place)
	if days < 0 {
		shown = "-" + strings.TrimPrefix(tidy(shown), "-")
	}
	return shown, err
}

func (p *elapsedPrinter) style(pattern string) (style int, err error) {
	if p.scratch == nil {
		p.scratch, p.styles = excelize.NewFile(), map[string]int{}
	}
	style, known := p.styles[pattern]
	if !known {
		style, err = p.scratch.NewStyle(&excelize.Style{CustomNumFmt: &pattern})
		p.styles[pattern] = style
	}
	return style, err
}
