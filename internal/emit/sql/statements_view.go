package sql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// ViewGoal returns the goal to prepare for the views of some relations.
func ViewGoal(relations []string, mode string) *program.Goal {
	goal := &program.Goal{Clause: &syntax.Clause{}}
	for _, relation := range relations {
		atom := anyAtom(program.Relation(relation))
		for i := range atom.Args { // which keeps the atoms apart
			atom.Args[i].Var += "#" + relation
		}
		if !belief.HasMolecules(mode) {
			atom.Mode = mode
		}
		goal.Body = append(goal.Body, syntax.Positive(*atom))
	}
	return goal
}

// A molecule is a row of these columns, the last of which lists the attribute, the class and the value of each cell.
const (
	moleculeColumns = "key, key_type, level, cells"
	cellWidth       = 3
)

// EachMolecule visits the arguments of a relation's m-atoms in order of key: a molecule at a time in the modes
// that show those, and else a belief at a time. The visitor may not keep the slice.
func (s *Statements) EachMolecule(ctx context.Context, relation, mode string, visit func([]value.Value) error) error {
	s.begin()
	clearance := pgtext.Text(s.world.Clearance.String()) + "::text"
	var sources []string
	if belief.HasMolecules(mode) {
		sources = s.molecules(program.Relation(relation))
	} else {
		sources = []string{singleCells(s.believed(relation, mode), clearance)}
	}
	key, condition := pgtext.Value{Text: "m.key", Type: "m.key_type"}, everyRow
	if mode == program.Firm {
		condition = "m.level = " + clearance
	}
	query := fmt.Sprintf("SELECT %s, m.level, m.cells FROM (%s) m(%s) WHERE %s ORDER BY %s",
		key.Tagged(), strings.Join(sources, "\nUNION ALL\n"), moleculeColumns, condition, inOrder(key))
	var tagged, level string
	var texts []string
	var atoms []value.Value
	return s.run(ctx, query, func(row pgx.Rows) error {
		if err := row.Scan(&tagged, &level, &texts); err != nil || len(texts) == 0 {
			return err
		}
		atoms = atoms[:0]
		for cell := range slices.Chunk(texts, cellWidth) {
			for _, text := range []string{tagged, cell[0], cell[1], cell[2], pgtext.TextType + level} {
				v, err := pgtext.Parse(text)
				if err != nil {
					return err
				}
				atoms = append(atoms, v)
			}
		}
		return visit(atoms)
	})
}

// molecule selects the columns of a molecule, given the arguments of its m-atoms.
func molecule(atoms []pgtext.Value) string {
	var cells []string
	for cell := range slices.Chunk(atoms, syntax.CellArity) {
		cells = append(cells, cellOf(cell))
	}
	key, level := atoms[syntax.KeyArg], atoms[syntax.LevelArg]
	return fmt.Sprintf("%s, %s, %s, ARRAY[%s]", key.Text, key.Type, level.Text, strings.Join(cells, ", "))
}

func cellOf(args []pgtext.Value) string {
	attribute, class, v := args[syntax.AttributeArg], args[syntax.ClassArg], args[syntax.ValueArg]
	return attribute.Tagged() + ", " + class.Tagged() + ", " + v.Tagged()
}

// singleCells makes a molecule of each row c of a source.
func singleCells(source, level string) string {
	args := valuesIn("c", cellPlaces)
	args[syntax.LevelArg] = labelValue(level)
	return "SELECT " + molecule(args) + " FROM " + source + " c"
}

// molecules lists the queries for a relation's molecules: those of files and facts, of tables, and of rules.
func (s *Statements) molecules(symbol syntax.Symbol) []string {
	queries := []string{s.statedMolecules(symbol)}
	for i, entry := range s.tables[symbol] {
		switch {
		case entry.Remote == nil:
		case entry.Remote.Spec.ByCell || entry.Remote.Attribute != nil:
			source := s.define(viewKey{"_read", symbol, i}, func() view { return s.remote(entry) })
			queries = append(queries, singleCells(source, "c.level"))
		default:
			queries = append(queries, s.rowMolecules(entry))
		}
	}
	rules := s.world.Defining(symbol)
	for i, rule := range rules {
		if i > 0 && rules[i-1].Clause == rule.Clause || !s.world.Live(rule) {
			continue
		}
		for _, way := range waysThrough(rule.Body, nil) {
			q := s.settingOf(rule, noComponent).solve(way, nil, nil)
			var atoms []pgtext.Value
			for _, head := range rule.Clause.Head {
				atoms = append(atoms, q.head(&head)...)
			}
			queries = append(queries, q.text("DISTINCT "+molecule(atoms)))
		}
	}
	return queries
}

func (s *Statements) rowMolecules(entry *scenario.DataEntry) string {
	m := entry.Remote
	args := valuesIn("c", cellPlaces)
	args[syntax.AttributeArg] = labelValue("c.attribute")
	return fmt.Sprintf("SELECT %s, %s, %s, ARRAY(SELECT unnest(ARRAY[%s]) FROM (%s) c) FROM %s t WHERE %s",
		m.Key.Value().Text, m.Key.Value().Type, s.levelOf(m), cellOf(args), s.cells(m), m.Quoted(),
		strings.Join(s.seesAll(m, m.Key), " AND "))
}

func (s *Statements) statedMolecules(symbol syntax.Symbol) string {
	var keys, types, levels, cells []string
	s.world.EachStatedMolecule(symbol, func(ids []value.ID, _ diag.Pos) {
		atoms := s.world.Env.Symbols.Values(ids)
		var elements []string
		for cell := range slices.Chunk(atoms, syntax.CellArity) {
			for _, v := range cell[syntax.AttributeArg:syntax.LevelArg] {
				elements = append(elements, arrayElement(tagged(v)))
			}
		}
		key := atoms[syntax.KeyArg]
		keys, types = append(keys, arrayElement(key.Plain())), append(types, arrayElement(pgtext.TypeOf(key)))
		if key.IsNull() {
			keys[len(keys)-1] = "NULL"
		}
		levels = append(levels, arrayElement(atoms[syntax.LevelArg].Plain()))
		cells = append(cells, arrayElement("{"+strings.Join(elements, ",")+"}"))
	})
	return fmt.Sprintf("SELECT key, key_type, level, cells::text[] FROM unnest(%s, %s, %s, %s) s(%s)",
		arrayLiteral(keys), arrayLiteral(types), arrayLiteral(levels), arrayLiteral(cells), moleculeColumns)
}

// tagged spells a value as pgtext.Parse reads it.
func tagged(v value.Value) string {
	if v.IsNull() {
		return pgtext.NullType
	}
	return pgtext.TypeOf(v) + v.Plain()
}
