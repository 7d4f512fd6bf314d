package sql

import (
	"fmt"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/lang/syntax"
)

// The tables and views by which a schema knows its readers and labels.
const (
	clearanceTable = "_clearances"
	labelTable     = "_labels"
	dominanceTable = "_dominance"
	spellingTable  = "_spellings"
	constantTable  = "_constants"
	grantTable     = "_grants"

	readerView   = "_reader"
	visibleView  = "_visible"
	orderView    = "_order"
	spellingView = "_visible_spellings"

	pairFunction     = "_pairs"
	spellingFunction = "_labels_by_spelling"
)

// privateTables are those that only their owner may read.
var privateTables = []string{clearanceTable, labelTable, dominanceTable, spellingTable, grantTable}

// DefaultSchema is where a script puts what it makes, unless it is told otherwise.
const DefaultSchema = "credence"

// schema is the catalog of a script.
type schema struct {
	name      string
	tables    map[syntax.Symbol]string
	constants []constant
	numbers   map[constant]int
}

// constant is a value in a rule whose head has a level.
type constant struct{ value, level value.Value }

func (s *schema) ref(name string) string             { return pgtext.Name(s.name, name) }
func (s *schema) reader() string                     { return s.ref(readerView) }
func (s *schema) visible() string                    { return s.ref(visibleView) }
func (s *schema) order() string                      { return s.ref(pairFunction) + "()" }
func (s *schema) stated(symbol syntax.Symbol) string { return s.ref(s.tables[symbol]) }

func (s *schema) spellings(m *postgres.Mapping) string {
	return "(SELECT " + s.ref(spellingFunction) + "(" + pgtext.Text(string(m.Spec.Syntax)) + "))"
}

func (s *schema) sees(m *postgres.Mapping, label postgres.Label) string {
	if label.Column == nil {
		return mostly(pgtext.Text(label.Fixed.String()) + " IN (SELECT label FROM " + s.visible() + ")")
	}
	return mostly(s.spellings(m) + " ? " + m.Spelling(label.Column))
}

// function is a query over the schema's own views. It keeps their plans out of each statement that needs
// them, where they would be most of what the server has to plan and to compile.
type function struct{ signature, result, query string }

func (s *schema) functions() []function {
	return []function{
		{s.ref(pairFunction) + "()", "TABLE (high text, low text, depth int) ROWS 200",
			"SELECT * FROM " + s.ref(orderView)},
		{s.ref(spellingFunction) + "(text)", "jsonb",
			"SELECT jsonb_object_agg(spelled, label) FROM " + s.ref(spellingView) + " WHERE syntax = $1"},
	}
}

// secret keeps a constant out of the view's definition, which any role can read in the catalog.
func (s *schema) secret(v, level value.Value) pgtext.Value {
	c := constant{v, level}
	if s.numbers[c] == 0 {
		s.constants = append(s.constants, c)
		s.numbers[c] = len(s.constants)
	}
	text := fmt.Sprintf("(SELECT value FROM %s WHERE number = %d)", s.ref(constantTable), s.numbers[c])
	return pgtext.Value{Text: text, Type: pgtext.Constant(v).Type}
}

// ownViews tell a role what its clearance is, and which labels it may know of.
func (s *schema) ownViews() []view {
	knownLabels := fmt.Sprintf("SELECT label FROM %s WHERE level IS NULL OR level IN (SELECT label FROM %s) "+
		"UNION SELECT label FROM %[2]s", s.ref(labelTable), s.visible())
	own := func(name, format string, args ...any) view {
		return view{name: name, query: fmt.Sprintf(format, args...), guards: true}
	}
	return []view{
		own(readerView, "SELECT label FROM %s WHERE role = current_user", s.ref(clearanceTable)),
		own(visibleView, "SELECT low AS label FROM %s WHERE high = (SELECT label FROM %s)",
			s.ref(dominanceTable), s.reader()),
		own(orderView, "SELECT high, low, CASE WHEN high IN (SELECT label FROM %s) THEN depth END AS depth\n"+
			"FROM %s WHERE high IN (%s) AND low IN (%[3]s)", s.visible(), s.ref(dominanceTable), knownLabels),
		own(spellingView, "SELECT syntax, spelled, label FROM %s WHERE label IN (SELECT label FROM %s)",
			s.ref(spellingTable), s.visible()),
	}
}
