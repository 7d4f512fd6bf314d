package cli

import (
	"context"

	"github.com/spf13/cobra"

	"credence/belief"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/emit/stream"
	"credence/internal/engine/value"
	"credence/internal/files/table"
	"credence/internal/lang/program"
	"credence/levels"
	"credence/tmodel"
)

func (a *app) viewCommand() *cobra.Command {
	var mode string
	cmd := a.readerCommand("view SCENARIO [RELATION]", "Show what a clearance believes, as rows",
		"credence view mission --clearance s --mode cau\ncredence view hospital patient --clearance ward --format csv",
		func(ctx context.Context, m *tmodel.Model, relations []string) error {
			if len(relations) == 0 {
				relations = m.Relations()
			}
			views, err := viewsOf(ctx, m, relations, mode)
			if err != nil {
				return err
			}
			var shown []stream.View
			for _, view := range views {
				shown = append(shown, stream.View{Heading: view, Count: view.Len(), Row: view.Row})
			}
			a.out.views(a.format, m.Clearance(), mode, shown, keptCells)
			return nil
		})
	modeFlag(cmd, &mode, "mode", belief.Cautious, "the mode of belief")
	a.engineFlag(cmd, func(ctx context.Context, e *stream.Engine, out *printer, relations []string) error {
		views, err := e.Views(ctx, relations, mode)
		if err == nil {
			out.views(a.format, e.Clearance(), mode, views, 0)
		}
		return err
	})
	return cmd
}

// views prints those of either engine. A table may hold on to some of its cells, so as not to spell them twice.
func (p *printer) views(format string, clearance levels.Label, mode string, views []stream.View, kept int) {
	switch {
	case format == "json":
		p.viewsJSON(clearance, mode, views)
	case format == "csv":
		p.viewsCSV(views)
	case len(views) == 0:
		p.banner(clearance, "mode "+mode)
		p.line("(no labelled relation; \"credence model\" shows all that holds)")
	default:
		p.viewTables(views, kept)
	}
}

func viewsOf(ctx context.Context, m *tmodel.Model, relations []string, mode string) (views []*belief.View, err error) {
	if len(relations) == 0 { // nothing to show, but a refusal must not be skipped
		if err := program.CheckMode(mode, m.Modes()); err != nil {
			return nil, err
		}
		return nil, m.Evaluate(ctx)
	}
	for _, relation := range relations {
		view, err := m.View(ctx, relation, mode)
		if err != nil {
			return nil, err
		}
		views = append(views, view)
	}
	return views, nil
}

func (p *printer) viewTables(views []stream.View, kept int) {
	for i, view := range views {
		if i > 0 {
			p.line("")
		}
		p.banner(view.Heading.Clearance, "mode "+view.Heading.Mode, inert.Line(view.Heading.Relation))
		columns := wording.NewColumns(view.Heading)
		if view.Count > 0 {
			p.keepingGrid(columns.HeadersWithLevel(), view.Count, kept, func(i int) []string {
				row := view.Row(i)
				return columns.WithLevel(columns.Texts(row), row)
			})
		}
		p.line("(%s)", wording.Count(view.Count, "row"))
	}
}

func cellJSON(c belief.Cell) jsonValue {
	return jsonObject(
		field{"attribute", jsonConstant(c.Attribute)},
		field{"class", jsonLabel(c.Class)},
		field{"value", jsonConstant(c.Value)},
	)
}

// viewsJSON prints one object. With several relations its relation is null, and each row names its own.
func (p *printer) viewsJSON(clearance levels.Label, mode string, views []stream.View) {
	var relation value.Value
	if len(views) == 1 {
		relation = value.Text(views[0].Heading.Relation)
	}
	rows := 0
	for _, view := range views {
		rows += view.Count
	}
	rest, passed := views, 0
	p.object(
		field{"clearance", jsonLabel(clearance)},
		field{"mode", jsonText(mode)},
		field{"relation", jsonConstant(relation)},
		field{"rows", p.lines(rows, func(dst []byte, i int) []byte {
			for i-passed >= rest[0].Count {
				rest, passed = rest[1:], passed+rest[0].Count
			}
			row := rest[0].Row(i - passed)
			fields := []field{
				{"key", jsonConstant(row.Key)},
				{"level", jsonLabel(row.Level)},
				{"cells", jsonList(row.Cells, cellJSON)},
			}
			if len(views) > 1 {
				fields = append(fields, field{"relation", jsonText(rest[0].Heading.Relation)})
			}
			return jsonObject(fields...)(dst)
		})})
}

// viewsCSV gives each attribute a column for its value and one for its class. A row whose
// attribute has several values takes a line for each.
func (p *printer) viewsCSV(views []stream.View) {
	header := []string{"relation", "key", "level"}
	starts := map[value.Value]int{}
	names := map[string]bool{"relation": true, "key": true, "level": true}
	addColumn := func(stem string) string {
		name := table.Unused(stem, "", func(name string) bool { return names[name] })
		names[name] = true
		header = append(header, name)
		return name
	}
	for _, view := range views {
		for _, attribute := range view.Heading.Attributes {
			if starts[attribute] == 0 {
				starts[attribute] = len(header)
				addColumn(addColumn(attribute.Plain()) + "_class")
			}
		}
	}
	p.csvTexts(header...)
	for _, view := range views {
		for i := range view.Count {
			row := view.Row(i)
			for _, cells := range inLines(row.Cells) {
				line := make([]value.Value, len(header))
				line[0] = value.Text(view.Heading.Relation)
				line[1] = row.Key
				line[2] = labelValue(row.Level)
				for _, c := range cells {
					at := starts[c.Attribute]
					line[at], line[at+1] = c.Value, labelValue(c.Class)
				}
				p.csv(line...)
			}
		}
	}
}

// inLines deals a row's cells out, so that line n has the nth value of each attribute.
func inLines(cells []belief.Cell) (lines [][]belief.Cell) {
	line := 0
	for i, c := range cells {
		line++
		if i == 0 || c.Attribute != cells[i-1].Attribute {
			line = 0
		}
		if line == len(lines) {
			lines = append(lines, nil)
		}
		lines[line] = append(lines[line], c)
	}
	return lines
}
