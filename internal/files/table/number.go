package table

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"credence/internal/engine/value"
)

// integer returns the integer that cell spells exactly as it prints.
func integer(cell string) (int64, bool) {
	first := cell[0]
	if first > '9' || first < '-' || first == '0' && len(cell) > 1 || strings.HasPrefix(cell, "-0") || len(cell) > 20 {
		return 0, false
	}
	for i := 1; i < len(cell); i++ {
		if cell[i] < '0' || cell[i] > '9' {
			return 0, false
		}
	}
	n, err := strconv.ParseInt(cell, 10, 64)
	return n, err == nil
}

// spellings matches a number with each decimal mark, and perhaps with thousands separators.
var spellings = sync.OnceValue(func() map[byte]*regexp.Regexp {
	const (
		whole   = `(\d*|[1-9]\d{0,2}(( \d{3})+|('\d{3})+|(%[2]s\d{2})*(%[2]s\d{3})+))`
		pattern = `^[-+]?` + whole + `(%[1]s\d+)?([eE][-+]?\d+)?$`
	)
	return map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(fmt.Sprintf(pattern, `\.`, `,`)),
		',': regexp.MustCompile(fmt.Sprintf(pattern, `,`, `\.`)),
	}
})

var plainMarks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'", "−", "-")

var errAmbiguous = errors.New(
	`could be a decimal or thousands; say which mark is the decimal one with decimal: "." or decimal: ","`)

// notation is what is known of how a column's numbers are written.
type notation struct {
	decimal      byte // or 0 if the scenario does not say
	doubtsPoint  bool // the file may come from a country that writes a thousand as 1.000
	trustedPoint bool // some cell such as 1.234 was read as a decimal
}

func (f *file) notation() notation {
	return notation{decimal: f.spec.Decimal, doubtsPoint: f.layout.separator == ';' || f.isWorkbook()}
}

// contradicts reports whether the cells behind two notations would not all be read in one column.
func (w *notation) contradicts(other notation) bool {
	return w.doubtsPoint && other.trustedPoint || w.trustedPoint && other.doubtsPoint
}

// read reads a cell of a column of numbers. Without a declared decimal mark it refuses 1,234, and
// 1.234 too where the point is in doubt. Other cells can so get a cell refused, but never change its value.
func (w *notation) read(cell string) (value.Value, error) {
	cell = width.Fold.String(plainMarks.Replace(cell))
	reads := func(mark byte) bool {
		return (w.decimal == 0 || w.decimal == mark) && spellings()[mark].MatchString(cell)
	}
	point, comma := reads('.'), reads(',')
	mark := byte('.')
	switch {
	case !point && !comma || !strings.ContainsAny(strings.Split(strings.ToLower(cell), "e")[0], "0123456789"):
		return value.Value{}, errors.New("is not a number; correct it, or take the column out of types")
	case !point && w.trustedPoint:
		return value.Value{}, fmt.Errorf("suggests a decimal comma, so an earlier number with a point %w", errAmbiguous)
	case !point:
		mark, w.doubtsPoint = ',', true
	case comma && (strings.Contains(cell, ",") || strings.Contains(cell, ".") && w.doubtsPoint):
		return value.Value{}, errAmbiguous
	case comma && strings.Contains(cell, "."):
		w.trustedPoint = true
	}
	n, inRange := value.ParseNumber(strings.Map(func(r rune) rune {
		switch {
		case r == rune(mark):
			return '.'
		case strings.ContainsRune("., '", r):
			return -1
		}
		return r
	}, cell))
	if !inRange {
		return n, errors.New("is out of range, since numbers have 64 bits; " +
			"correct it, or give the column the type text")
	}
	return n, nil
}
