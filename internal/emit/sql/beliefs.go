package sql

import (
	"cmp"
	"fmt"
	"strings"

	"credence/internal/files/pgtext"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// cautious takes a cell's rivals from a window and not from a join, so that the table is read once and a condition on
// the key reaches its index. DISTINCT ON sorts, once for both windows. Each class is listed once, or a cell with many
// values would take quadratic time.
const cautious = `SELECT %[1]s FROM (
  SELECT *, array_agg(class) FILTER (WHERE nth = 1)
    OVER (PARTITION BY key, attribute, key_type, attribute_type) AS rivals
  FROM (SELECT *, row_number() OVER (PARTITION BY key, attribute, key_type, attribute_type, class) AS nth
    FROM (SELECT DISTINCT ON (key, attribute, key_type, attribute_type, class, value, value_type) %[1]s
      FROM %[2]s a) d) n) c
WHERE NOT EXISTS (SELECT FROM %[3]s o
  WHERE o.low = CASE WHEN cardinality(c.rivals) > 1 THEN c.class END AND o.high <> o.low AND o.high = ANY(c.rivals))`

// believed names the view of what the reader believes of a relation in a mode. It has the columns
// of an m-atom, less the level.
func (t *translation) believed(relation, mode string) string {
	atom := anyAtom(program.Relation(relation))
	atom.Mode = mode
	return t.define(viewKey{"_believed", atom.Symbol, 0}, func() view {
		source := unionOf(program.Stored(atom.Symbol), t.sourcesOf(atom, noComponent))
		const cell = "key, key_type, attribute, attribute_type, class, value, value_type"
		distinct := "SELECT DISTINCT " + cell + " FROM " + source + " a"
		switch mode {
		case program.Optimistic:
			return view{query: distinct}
		case program.Cautious:
			return view{query: fmt.Sprintf(cautious, cell, source, t.order())}
		}
		return view{query: distinct + " WHERE level = (SELECT label FROM " + t.reader() + ")"}
	})
}

// predicate returns the query for a predicate, whose columns are named as those of its first table, if it has one.
func (t *translation) predicate(symbol syntax.Symbol) string {
	places := placesOf(symbol)
	list := []string{holds}
	if len(places) > 0 {
		list = nil
	}
	taken := map[string]bool{}
	for i, p := range places {
		name := p.text
		if tables := t.tables[symbol]; len(tables) > 0 {
			name = cmp.Or(tables[0].Loaded.Columns[i].Name, name)
		}
		list = append(list, p.text+" AS "+pgtext.Name(claim(taken, name, "")))
	}
	return fmt.Sprintf("SELECT %s FROM (SELECT DISTINCT * FROM %s a) d",
		strings.Join(list, ", "), unionOf(symbol, t.sourcesOf(anyAtom(symbol), noComponent)))
}
