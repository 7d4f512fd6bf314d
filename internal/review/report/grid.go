package report

import "credence/internal/review/access"

const mostGridRows = 80

// grid is the heat map. Its columns are the page's views.
type grid struct {
	Rows  excerpt[gridRow]
	Total gridRow
}

type gridRow struct {
	Relation  string // in the first of its rows
	Attribute string
	Cells     int
	Heat      []heat
}

type heat struct{ Seen, Covered, Cells int }

// Step is 0 for no cell and 5 for all, and tells the shares between them apart by quarters.
func (h heat) Step() int {
	if h.Seen == 0 {
		return 0
	}
	return 1 + 4*h.Seen/h.Cells
}

func (a *author) addGrid(summary *access.Summary, columns []access.Column) {
	if len(summary.Rows) == 0 {
		return
	}
	var rows []gridRow
	total := gridRow{Heat: make([]heat, len(columns))}
	for i, counts := range summary.Rows {
		row := gridRow{Attribute: spell(counts.Attribute), Cells: counts.Cells}
		if i == 0 || counts.Relation != summary.Rows[i-1].Relation {
			row.Relation = short(counts.Relation)
		}
		total.Cells += counts.Cells
		for j, column := range columns {
			h, sum := heat{counts.Seen[column[0]], counts.Covered[column[0]], counts.Cells}, total.Heat[j]
			row.Heat = append(row.Heat, h)
			total.Heat[j] = heat{sum.Seen + h.Seen, sum.Covered + h.Covered, total.Cells}
		}
		rows = append(rows, row)
	}
	a.Author.Grid = &grid{firstOf(rows, mostGridRows), total}
	a.Figures = append(a.Figures, counted(len(summary.Readers), "reader", "views"),
		counted(total.Cells, "labelled cell", "grid"))
}
