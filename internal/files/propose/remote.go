package propose

import (
	"slices"
	"strings"

	"credence/internal/files/postgres"
)

// ForRemote guesses from a table in PostgreSQL, whose columns keep their types.
func ForRemote(survey *postgres.Survey) *Proposal {
	p := blank(survey.Name)
	p.isRemote, p.rows, p.primary = true, survey.Rows, survey.PrimaryKey
	for column, c := range survey.Columns {
		p.header = append(p.header, c.Name)
		p.titles = append(p.titles, spaced(c.Name))
		p.arrays[column] = c.IsArray
	}
	for _, row := range p.rows {
		for column, cell := range row {
			row[column] = strings.TrimSpace(cell)
		}
	}
	p.survey()
	p.findShape()
	p.warnOfClassAboveLevel()
	if p.isLabelled() && p.long == nil && len(p.identifying()) > 1 {
		p.guess("the primary key has several columns, but a relation has one key; " +
			"if that one does not tell the rows apart, read a view that joins them")
	}
	return p
}

// Name is that of the relation or the predicate.
func (p *Proposal) Name() string { return p.name }

// identifying lists the columns of the primary key that hold no labels.
func (p *Proposal) identifying() []int {
	return slices.DeleteFunc(slices.Clone(p.primary), func(column int) bool { return p.labels[column] })
}
