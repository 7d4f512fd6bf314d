package table

import (
	"cmp"
	"slices"
	"strconv"

	"credence/internal/base/diag"
)

// mostColumns bounds the number of a column that a scenario names, which an empty file cannot.
const mostColumns = 1 << 20

// columnNumber returns the number by which a column without a header is named, or 0.
func columnNumber(name string) int {
	name = fold(name)
	if n, err := strconv.Atoi(name); err == nil && n > 0 && n <= mostColumns && strconv.Itoa(n) == name {
		return n
	}
	return 0
}

// lastNamed returns the highest number of a column that the scenario speaks of.
func (s *Spec) lastNamed() (last int) {
	for _, name := range s.named() {
		last = max(last, columnNumber(name))
	}
	return last
}

// numberColumns names the columns of a table without a header, less those to its right that are
// empty and that the scenario does not speak of.
func (f *file) numberColumns() error {
	first, widest := f.width, f.spec.lastNamed()
	for s := newScanner(f.source, f.start, f.layout.separator); widest < first && s.next(); {
		widest = max(widest, used(s.cells))
	}
	f.width = widest
	if first > 0 {
		f.width = min(first, widest)
	}
	for i := range f.width {
		f.addColumn(strconv.Itoa(i + 1))
	}
	for _, name := range f.spec.named() {
		if f.index(name) < 0 {
			return diag.At(f.source.At(min(f.start, len(f.source.Text))), diag.Data,
				"there is no column %q: without a header, columns go by their numbers, here 1 to %d; "+
					"correct %s in the scenario, or set separator", name, max(first, f.width), f.spec.settingOf(name))
		}
	}
	return nil
}

// chooseByLabels picks the separator that gives the first row its labels. Any row is the first for
// some reader, so the file is refused if one of them would allow another separator.
func chooseByLabels(source *diag.Source, spec *Spec, found []layout) (layout, error) {
	hasLabels := spec.hasLabels()
	at := slices.IndexFunc(found, func(l layout) bool {
		s := newScanner(source, l.start, l.separator)
		return s.nextFilled() && hasLabels(s.cells)
	})
	if at < 0 { // there is no row, or the first will be refused
		return slices.MaxFunc(found, func(a, b layout) int { return cmp.Compare(a.width, b.width) }), nil
	}
	chosen, row := found[at], &diag.Source{}
	var rivals []*scanner
	for _, l := range slices.Delete(found, at, at+1) {
		rivals = append(rivals, newScanner(row, 0, l.separator))
	}
	for s := newScanner(source, chosen.start, chosen.separator); s.nextFilled(); {
		row.Text = source.Text[s.starts[0]:min(s.at, len(source.Text))]
		for _, rival := range rivals {
			rival.at, rival.end = 0, len(row.Text)
			rival.err = nil
			rival.lenient = true
			// A quote that is still open would be closed by some later row.
			if rival.nextFilled() && hasLabels(rival.cells) || rival.err != nil {
				return layout{}, diag.At(s.pos(0), diag.Data,
					"both %q and %q could split this row; say which is meant with separator",
					chosen.separator, rival.separator)
			}
		}
	}
	return chosen, nil
}

// hasLabels returns a test of whether a row has every named column, and a label wherever one belongs.
func (s *Spec) hasLabels() func(cells []string) bool {
	width := s.lastNamed()
	columns := []int{columnNumber(s.Level)}
	for _, class := range s.Classes {
		columns = append(columns, columnNumber(class.Value))
	}
	return func(cells []string) bool {
		return len(cells) >= width && !slices.ContainsFunc(columns, func(number int) bool {
			if number == 0 {
				return false
			}
			_, err := s.labelIn(cells[number-1])
			return err != nil
		})
	}
}
