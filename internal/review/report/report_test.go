package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"credence/belief"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
	"credence/internal/review/access"
	"credence/levels"
	"credence/scenarios/bundled"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parsed(t *testing.T, text string) *scenario.Scenario {
	return must(scenario.Parse(t.Context(), "scenario.yaml", []byte(text)))
}

func wantAll(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the report lacks %q", text)
		}
	}
}

func TestEveryBundledScenarioHasAReportThatNeverVaries(t *testing.T) {
	for _, name := range bundled.Names() {
		write := func() []byte { return must(ForAuthor(t.Context(), must(scenario.Load(t.Context(), name)))) }
		first := write()
		if !slices.Equal(first, write()) {
			t.Errorf("two reports on %s differ", name)
		}
		wantAll(t, string(first), "✓ passes", "</html>")
	}
}

func TestWhatIsNotStruckOutIsTheCautiousView(t *testing.T) {
	for _, name := range []string{"mission", "coalition", "threats", "hospital"} {
		s := must(scenario.Load(t.Context(), name))
		for _, reader := range access.Readers(s) {
			m := must(s.Model(t.Context(), reader.Clearance))
			var got, want []string
			v := &viewer{inks: newInks(s.Order()), uses: map[levels.Label]int{}}
			for _, table := range must(v.view(t.Context(), m)).Relations.Shown {
				got = append(got, believedIn(table)...)
				view := must(m.View(t.Context(), table.Name, belief.Cautious))
				for i := range view.Len() {
					for _, c := range view.Row(i).Cells {
						want = append(want, fmt.Sprint(spell(view.Key(i)), spell(c.Attribute), wording.Cell(c)))
					}
				}
			}
			slices.Sort(got)
			slices.Sort(want)
			if !slices.Equal(got, want) {
				t.Errorf("%s for %s:\ngot  %q\nwant %q", name, reader.Name, got, want)
			}
		}
	}
}

func believedIn(t table) (cells []string) {
	for _, r := range t.Rows.Shown {
		for column, cell := range r.Cells {
			for _, e := range cell.Shown {
				if !e.Overridden {
					cells = append(cells, r.Key+t.Attributes.Shown[column]+e.Text+" ["+e.Class.Text+"]")
				}
			}
		}
	}
	return cells
}

func TestWhatIsLargeIsSummedUp(t *testing.T) {
	var text strings.Builder
	text.WriteString("levels: selinux\nclauses: |\n  s1[r(last : a -s1-> truth)]. s0[r(last : a -s0-> story)].\n")
	for i := range 1500 {
		fmt.Fprintf(&text, "  s0{c%d}[r(k%d : a -s0-> v, a -s0-> w)]. o%[2]d : o. edge(%[2]d).\n", i%50, i)
	}
	page := string(must(ForAuthor(t.Context(), parsed(t, text.String()))))
	wantAll(t, page, "These are 12 of 1,501 rows", "<del>story</del>", "leaves out 1,490 findings",
		"1,490 more below", "and 1,488 more", "which are the least used", "<code>credence who</code> covers them all")
	if len(page) > 150_000 {
		t.Errorf("the report has %d bytes", len(page))
	}
}
