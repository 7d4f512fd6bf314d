package sql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
	"credence/internal/files/table"
	"credence/internal/lang/program"
	"credence/internal/world"
	"credence/levels"
)

// survey learns the labels of the rows of a table that meet a condition, and refuses a row that cannot be read.
// It passes over a row that a known label hides, so that no refusal betrays one.
func (s *Statements) survey(ctx context.Context, entry *scenario.DataEntry, condition string) error {
	m := entry.Remote
	s.inlined.keyed[m], s.inlined.spelled[m] = condition, map[string]levels.Label{}
	var faulty []string
	read := m.Spec.LabelReader(s.Order())
	err := s.eachLabelling(ctx, m, condition, func(texts []string) {
		if !s.learn(m, read, texts) && (faulty == nil || slices.Compare(texts, faulty) < 0) {
			faulty = texts
		}
	})
	if err != nil {
		return err
	}
	conditions := []string{condition}
	for i, text := range faulty {
		if column := m.Labels()[i].Column; column != nil {
			conditions = append(conditions, "coalesce("+m.Spelling(column)+", '') = "+pgtext.Text(text))
		}
	}
	if faulty != nil {
		return s.refuseRow(ctx, entry, conditions)
	}
	return s.checkValues(ctx, entry)
}

// learn takes in one combination of texts, which go with the table's Labels, and reports whether it is sound.
func (s *Statements) learn(m *postgres.Mapping, read func(string) (levels.Label, error), texts []string) bool {
	clearance, inRow, sources := s.world.Clearance, map[postgres.Label]levels.Label{}, m.Labels()
	for i, source := range sources {
		if source.Column == nil {
			inRow[source] = source.Fixed
		} else if label, err := read(texts[i]); err == nil {
			inRow[source] = label
		}
	}
	hides := func(source postgres.Label) bool {
		label, isKnown := inRow[source]
		return isKnown && !clearance.Dominates(label)
	}
	guards := m.LabelsOf(m.Key)
	if m.Level.IsSet() && !m.Spec.ByCell {
		guards = []postgres.Label{m.Level}
	}
	if slices.ContainsFunc(guards, hides) {
		return true
	}
	if len(inRow) < len(sources) {
		return false
	}
	for i, source := range sources {
		if m.Level.IsSet() && !m.Spec.ByCell && !inRow[m.Level].Dominates(inRow[source]) {
			return false
		}
		if !hides(source) {
			s.know(inRow[source])
		}
		if !hides(source) && source.Column != nil {
			s.inlined.spelled[m][texts[i]] = inRow[source]
		}
	}
	for _, f := range m.Fields {
		if own := m.LabelsOf(f); !slices.ContainsFunc(own, hides) && !s.learnJoin(own, inRow) {
			return false
		}
	}
	return true
}

func (s *Statements) learnJoin(sources []postgres.Label, inRow map[postgres.Label]levels.Label) bool {
	var labels []levels.Label
	for _, source := range sources {
		labels = append(labels, inRow[source])
	}
	least, exists := s.Order().Join(labels...)
	if exists {
		s.know(least)
	}
	return exists
}

// checkValues refuses a visible row without an attribute, or with a text where types asks for a number.
func (s *Statements) checkValues(ctx context.Context, entry *scenario.DataEntry) error {
	m := entry.Remote
	var faults []string
	fields := m.Fields
	if m.Attribute != nil {
		fields = append(slices.Clip(fields), m.Key)
	}
	for _, f := range fields {
		var fault string
		switch {
		case f == m.Attribute || f.Kind != table.Number || isInteger(f.Column):
			continue
		case f.IsList():
			fault = "EXISTS (SELECT FROM (" + f.Values() + ") v WHERE v.type = " + pgtext.IsText + ")"
		default:
			fault = f.Value().Type + " = " + pgtext.IsText
		}
		if m.Key != nil {
			fault = strings.Join(append(s.seesAll(m, f), fault), " AND ")
		}
		faults = append(faults, fault)
	}
	if m.Attribute != nil && !m.Attribute.Required {
		faults = append(faults, strings.Join(append(s.seesAll(m, m.Fields[0]), m.Attribute.Ref()+" IS NULL"), " AND "))
	}
	if faults == nil {
		return nil
	}
	return s.refuseRow(ctx, entry, []string{"(" + strings.Join(faults, " OR ") + ")"})
}

func (s *Statements) seesAll(m *postgres.Mapping, f *postgres.Field) (conditions []string) {
	for _, label := range m.LabelsOf(f) {
		conditions = append(conditions, s.sees(m, label))
	}
	return conditions
}

// refuseRow loads the first row that meets some conditions as the other engine would, for its refusal.
func (s *Statements) refuseRow(ctx context.Context, entry *scenario.DataEntry, conditions []string) error {
	m, symbols := entry.Remote, s.Program.Symbols.Extend()
	reader, err := postgres.NewReader(m, s.Order(), symbols)
	if err != nil {
		return err
	}
	first := m.Key
	if first == nil {
		first = m.Fields[0]
	}
	query := fmt.Sprintf(`SELECT %s FROM %s t WHERE %s ORDER BY %s::text COLLATE "C" LIMIT 1`,
		m.Selection(), m.Quoted(), strings.Join(conditions, " AND "), first.Ref())
	err = s.session.Each(ctx, "read the table "+m.String(), query, func(row pgx.Rows) error {
		return reader.Add(ctx, row)
	})
	if err != nil {
		return diag.Placed(err, entry.In.Pos(entry.File))
	}
	alone := &program.Program{Order: s.Order(), Symbols: symbols, Tables: []*program.Table{reader.Table()}}
	_, err = world.New(ctx, alone, s.world.Clearance, program.Asking{})
	return err
}

// eachLabelling visits the combinations of texts in a table's columns of labels, perhaps more than once.
func (s *Statements) eachLabelling(
	ctx context.Context, m *postgres.Mapping, condition string, visit func([]string),
) error {
	var list, groups []string
	for _, label := range m.Labels() {
		switch c := label.Column; {
		case c == nil:
			list = append(list, "''")
			continue
		case c.HasOwnCollation || nativeSpellings[c.Type] == nil && c.Type != "":
			groups = append(groups, m.Spelling(c))
		default:
			groups = append(groups, c.Ref())
		}
		list = append(list, "coalesce("+m.Spelling(label.Column)+", '')")
	}
	ending := " LIMIT 1"
	if groups != nil {
		ending = " GROUP BY " + strings.Join(groups, ", ")
	}
	parts, err := s.partsOf(ctx, m, condition)
	for i := 0; i < len(parts) && err == nil; i++ {
		query := "SELECT " + strings.Join(list, ", ") + " FROM " + parts[i].name + " t WHERE " + condition + ending
		// Without statistics, the planner may think it as cheap to fetch a shard's rows and group them here.
		if err = s.groupHere(ctx, !parts[i].isForeign); err != nil {
			return err
		}
		err = s.session.Each(ctx, "read the labels of "+m.String(), query, func(row pgx.Rows) error {
			var texts []string
			for _, raw := range row.RawValues() {
				texts = append(texts, string(raw))
			}
			visit(texts)
			return nil
		})
	}
	if err != nil {
		return err
	}
	return s.groupHere(ctx, true)
}

func (s *Statements) groupHere(ctx context.Context, allowed bool) error {
	const settings = "SELECT set_config('enable_hashagg', '%[1]t', true), set_config('enable_sort', '%[1]t', true)"
	return s.session.Each(ctx, "plan a query", fmt.Sprintf(settings, allowed), func(pgx.Rows) error { return nil })
}

// tablePart is a table, or a partition of one.
type tablePart struct {
	name      string
	isForeign bool
}

const listLeaves = `SELECT n.nspname::text, c.relname::text, c.relkind = 'f',
  pg_catalog.has_table_privilege(c.oid, 'SELECT') AND pg_catalog.has_schema_privilege(n.oid, 'USAGE')
    AND NOT pg_catalog.row_security_active(c.oid)
FROM pg_catalog.pg_partition_tree(%d::oid::regclass) p JOIN pg_catalog.pg_class c ON c.oid = p.relid
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE p.isleaf ORDER BY 1, 2`

// partsOf lists what to survey. postgres_fdw lets a shard group its rows only when that shard alone is
// asked, so a table with shards is taken a partition at a time, unless a condition on the key prunes them.
func (s *Statements) partsOf(ctx context.Context, m *postgres.Mapping, condition string) ([]tablePart, error) {
	whole := []tablePart{{m.Quoted(), m.Kind == "f"}}
	if m.Kind != "p" || condition != everyRow {
		return whole, nil
	}
	var leaves []tablePart
	mayReadAll := true
	doing := "list the partitions of " + m.String()
	err := s.session.Each(ctx, doing, fmt.Sprintf(listLeaves, m.OID), func(row pgx.Rows) error {
		var schema, name string
		var isForeign, mayRead bool
		err := row.Scan(&schema, &name, &isForeign, &mayRead)
		leaves, mayReadAll = append(leaves, tablePart{pgtext.Name(schema, name), isForeign}), mayReadAll && mayRead
		return err
	})
	if mayReadAll && slices.ContainsFunc(leaves, func(p tablePart) bool { return p.isForeign }) {
		return leaves, err
	}
	return whole, err
}
