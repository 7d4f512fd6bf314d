package sql

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/lang/syntax"
	"credence/internal/world"
	"credence/levels"
)

// inlined is the catalog of statements for one reader, which carry all that they need but the tables in PostgreSQL.
type inlined struct {
	world  *world.World
	labels *known
	// spelled has the texts of the visible labels in each table.
	spelled map[*postgres.Mapping]map[string]levels.Label
	// keyed has, for each table, the condition on the rows that the goal can need.
	keyed map[*postgres.Mapping]string
	// carried lists the symbols whose files and facts the current statement reads.
	carried []syntax.Symbol
}

func (c *inlined) ref(name string) string { return pgtext.Name(name) }
func (c *inlined) reader() string         { return "reader" }
func (c *inlined) visible() string        { return "visible" }
func (c *inlined) order() string          { return "dominance" }

func (c *inlined) secret(v, _ value.Value) pgtext.Value { return pgtext.Constant(v) }

func (c *inlined) stated(symbol syntax.Symbol) string {
	if !slices.Contains(c.carried, symbol) {
		c.carried = append(c.carried, symbol)
	}
	return "stated" + strconv.Itoa(slices.Index(c.carried, symbol))
}

func (c *inlined) spellings(m *postgres.Mapping) string {
	var entries []string
	for _, text := range slices.Sorted(maps.Keys(c.spelled[m])) {
		entries = append(entries, value.Quote(text)+": "+value.Quote(c.spelled[m][text].String()))
	}
	return pgtext.Text("{"+strings.Join(entries, ", ")+"}") + "::jsonb"
}

// sees also keeps to the keys that the goal can need. It compares bare columns with constants,
// which is what prunes partitions, and what postgres_fdw sends to a shard.
func (c *inlined) sees(m *postgres.Mapping, label postgres.Label) string {
	switch {
	case c.keyed[m] == "":
		return "false"
	case label.Column == nil:
		return fmt.Sprintf("%t AND %s", c.world.Clearance.Dominates(label.Fixed), c.keyed[m])
	}
	return spelledAmong(m, label.Column, slices.Sorted(maps.Keys(c.spelled[m]))) + " AND " + c.keyed[m]
}

// definitions lists the parts of a WITH that the catalog's names stand for.
func (c *inlined) definitions(pairs []pair) []string {
	var reader, visible, highs, lows, depths []string
	if c.world.Reader != value.NullID {
		reader = []string{c.world.Clearance.String()}
	}
	for _, p := range pairs {
		highs, lows = append(highs, p.high.String()), append(lows, p.low.String())
		depths = append(depths, strconv.Itoa(p.depth))
		if p.high == c.world.Clearance {
			visible = append(visible, p.low.String())
		}
	}
	definitions := []string{
		constantRows(c.reader(), []string{"label"}, pgtext.Array(reader)),
		constantRows(c.visible(), []string{"label"}, pgtext.Array(visible)),
		constantRows(c.order(), []string{"high", "low", "depth"},
			pgtext.Array(highs), pgtext.Array(lows), pgtext.Array(depths)+"::int[]"),
	}
	for _, symbol := range c.carried {
		columns := columnsOf(placesOf(symbol))
		definitions = append(definitions, constantRows(c.stated(symbol), columns, c.arrays(symbol)...))
	}
	return definitions
}

func constantRows(name string, columns []string, arrays ...string) string {
	return fmt.Sprintf("%s(%s) AS (SELECT * FROM unnest(%s))",
		name, strings.Join(columns, ", "), strings.Join(arrays, ", "))
}

// arrays spells each column of what the reader has of a symbol from files and facts.
func (c *inlined) arrays(symbol syntax.Symbol) (arrays []string) {
	count, rows := c.world.Stated(symbol), c.world.Relation(symbol)
	for i, p := range placesOf(symbol) {
		texts, types := make([]string, count), make([]string, count)
		for row := range count {
			v := c.world.Env.Symbols.Value(rows.Row(row)[i])
			if texts[row], types[row] = "NULL", arrayElement(pgtext.TypeOf(v)); !v.IsNull() {
				texts[row] = arrayElement(v.Plain())
			}
		}
		if arrays = append(arrays, arrayLiteral(texts)); p.kind != "" {
			arrays = append(arrays, arrayLiteral(types))
		}
	}
	if arrays == nil {
		return []string{arrayLiteral(slices.Repeat([]string{"true"}, count))}
	}
	return arrays
}

var elementEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func arrayElement(text string) string { return `"` + elementEscapes.Replace(text) + `"` }

// arrayLiteral is one constant, which the server reads far more cheaply than an expression for each element.
func arrayLiteral(elements []string) string {
	return pgtext.Text("{"+strings.Join(elements, ",")+"}") + "::text[]"
}
