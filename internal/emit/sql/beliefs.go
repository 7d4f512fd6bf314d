package sql

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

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
			// The rivals come from a window and not from a join, so that the table is read
			// once, and a condition on the key reaches its index.
			const cautious = `SELECT %[1]s FROM (
  SELECT *, array_agg(class) OVER (PARTITION BY key, key_type, attribute, attribute_type) AS rivals
  FROM (%[2]s) d) c
WHERE NOT EXISTS (SELECT FROM %[3]s o WHERE o.low = c.class AND o.high <> o.low AND o.high = ANY(c.rivals))`
			return view{query: fmt.Sprintf(cautious, cell, distinct, t.order())}
		}
		return view{query: distinct + " WHERE level = (SELECT label FROM " + t.reader() + ")"}
	})
}

// mostColumns is how many attributes the wide view of a relation has at most. PostgreSQL allows 1,600 columns.
const mostColumns = 1500

// wide returns the query for a relation's cautious beliefs, with a row for each key and a column for each attribute.
func (t *translation) wide(relation string) string {
	taken := map[string]bool{}
	var list []string
	for _, attribute := range t.attributesOf(relation) {
		const column = "string_agg(DISTINCT value, ', ') FILTER (WHERE %s) AS %s"
		isIt := pgtext.Equal(pgtext.Value{Text: "attribute", Type: "attribute_type"}, pgtext.Constant(attribute))
		name := claim(taken, cmp.Or(attribute.Plain(), "unnamed"), "")
		list = append(list, fmt.Sprintf(column, isIt, pgtext.Name(name)))
	}
	if t.Program.Keys[relation] != "key" || !taken["key"] {
		list = slices.Insert(list, 0, "b.key AS "+pgtext.Name(claim(taken, "key", "")))
	}
	return fmt.Sprintf("SELECT %s\nFROM %s b GROUP BY b.key, b.key_type",
		strings.Join(list, ",\n  "), t.believed(relation, program.Cautious))
}

// attributesOf lists the key attribute and then the others. Any role can list a view's columns, so a
// name that comes from the data counts only if every reader sees it there.
func (t *translation) attributesOf(relation string) []value.Value {
	symbol, symbols := program.Relation(relation), t.world.Env.Symbols
	names := map[value.Value]bool{}
	for _, entry := range t.tables[symbol] {
		table := entry.Loaded
		for _, column := range table.Columns {
			names[value.Text(column.Name)] = true
		}
		for _, name := range table.Header {
			names[value.Text(name)] = true
		}
		for row := 0; table.Loose && table.Header == nil && row < table.Rows.Len(); row++ {
			if cell := table.Rows.Row(row); t.isSeenByAll(cell[syntax.LevelArg]) {
				names[symbols.Value(cell[syntax.AttributeArg])] = true
			}
		}
	}
	for _, rule := range slices.Concat(t.facts[symbol], t.world.Defining(symbol)) {
		if attribute := rule.Head.Args[syntax.AttributeArg]; !attribute.IsVar() {
			names[attribute.Value] = true
		}
	}
	attributes := slices.SortedFunc(maps.Keys(names), value.Value.Compare)
	if at := slices.Index(attributes, value.Text(t.Program.Keys[relation])); at > 0 {
		attributes = slices.Concat(attributes[at:at+1], attributes[:at], attributes[at+1:])
	}
	return attributes[:min(len(attributes), mostColumns)]
}

func (t *translation) isSeenByAll(level value.ID) bool {
	label, _ := t.world.Labels.Of(level) // a level is a label
	return len(t.Readers) > 0 &&
		!slices.ContainsFunc(t.Readers, func(r scenario.Reader) bool { return !r.Clearance.Dominates(label) })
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
