package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"credence/internal/base/diag"
	"credence/internal/base/numeral"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/levels"
)

// labelColumns returns the columns among some labels.
func labelColumns(labels []postgres.Label) (columns []*postgres.Column) {
	for _, label := range labels {
		if label.Column != nil {
			columns = append(columns, label.Column)
		}
	}
	return columns
}

func (t *target) spelling(c *postgres.Column) string { return "coalesce(" + t.Spelling(c) + ", '')" }

// readLabels reads the distinct texts in a table's columns of labels, and warns of those that are no labels.
func (v *verifier) readLabels(ctx context.Context, t *target) error {
	const mostListed = 10
	read := t.Spec.LabelReader(v.Order())
	t.spellings = map[*postgres.Column]map[string]levels.Label{}
	for _, c := range labelColumns(t.Labels()) {
		t.spellings[c] = map[string]levels.Label{}
		var listed []string
		var unknown, rows int
		query := fmt.Sprintf(`SELECT %s COLLATE "C", count(*) FROM %s t GROUP BY 1 ORDER BY 1`, t.spelling(c),
			t.Quoted())
		err := v.author.Each(ctx, "read the labels of "+t.String(), query, func(row pgx.Rows) error {
			text, count := "", 0
			err := row.Scan(&text, &count)
			if label, refusal := read(text); refusal == nil {
				t.spellings[c][text] = label
				return err
			}
			if unknown, rows = unknown+1, rows+count; unknown <= mostListed {
				listed = append(listed, strconv.Quote(clip(text)))
			}
			return err
		})
		if err != nil {
			return err
		}
		if unknown > mostListed {
			listed = append(listed, "and "+numeral.Count(unknown-mostListed, "other"))
		}
		if unknown > 0 {
			v.find(diag.UnknownLabel, t.pos, levels.Label{}, "in %s of %s, the column %q has what the scenario knows "+
				"as no label: %s; nobody may see it, so correct the rows, or declare the labels or their aliases",
				numeral.Count(rows, "row"), t, c.Name, strings.Join(listed, ", "))
		}
	}
	return nil
}

// learnSpellings adds the labels that a view shows the reader, since it may show the author fewer.
func (r *visit) learnSpellings(ctx context.Context, t *target, readable []*postgres.Column) error {
	read := t.Spec.LabelReader(r.Order())
	for c, known := range t.spellings {
		if t.TakesPolicies() || !slices.Contains(readable, c) {
			continue
		}
		query := fmt.Sprintf("SELECT DISTINCT %s FROM %s t", t.spelling(c), t.Quoted())
		// A refusal comes again when the rows are compared.
		_, err := r.try(ctx, "read the labels of "+t.String(), query, func(row pgx.Rows) error {
			text := string(row.RawValues()[0])
			if label, refusal := read(text); refusal == nil {
				known[text] = label
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sees is the condition that a clearance dominates some labels of the row t.
func (t *target) sees(clearance levels.Label, labels []postgres.Label) string {
	conditions := []string{"true"}
	for _, label := range postgres.Distinct(labels...) {
		if label.Column == nil {
			conditions = append(conditions, strconv.FormatBool(clearance.Dominates(label.Fixed)))
			continue
		}
		var texts []string
		for text, spelled := range t.spellings[label.Column] {
			if clearance.Dominates(spelled) {
				texts = append(texts, text)
			}
		}
		conditions = append(conditions, t.spelling(label.Column)+" = ANY("+pgtext.Array(texts)+")")
	}
	return "(" + strings.Join(conditions, " AND ") + ")"
}

// labelsShowing lists what a reader must dominate to be shown some columns of a row.
func (t *target) labelsShowing(columns []*postgres.Column) []postgres.Label {
	if t.Key == nil {
		return nil
	}
	labels := t.LabelsOf(t.Key)
	for _, f := range t.Fields {
		if slices.Contains(columns, f.Column) {
			labels = append(labels, t.LabelsOf(f)...)
		}
	}
	return labels
}

// canHideFrom reports whether the table could ever hold something that a clearance may not see.
func (t *target) canHideFrom(clearance levels.Label) bool {
	mayBeAbove := func(label postgres.Label) bool { return label.Column != nil || !clearance.Dominates(label.Fixed) }
	return t.Key != nil && slices.ContainsFunc(t.Labels(), mayBeAbove)
}

// listKeys finds the unique keys and exclusion constraints that lack one of some columns. A column
// counts if it is in an expression of the key, but not if it is merely included in the index.
const listKeys = `SELECT format('%%s of %%s', x.relname, i.indrelid::regclass)
FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid
WHERE i.indrelid = ANY(%s) AND (i.indisunique OR i.indisexclusion) AND (i.indrelid = %d OR NOT x.relispartition)
  AND EXISTS (SELECT FROM pg_catalog.pg_attribute a WHERE a.attrelid = i.indrelid AND a.attname = ANY(%s)
    AND a.attnum <> ALL((i.indkey::int2[])[0:i.indnkeyatts - 1])
    AND coalesce(i.indexprs::text, '') NOT LIKE '%%:varattno ' || a.attnum || ' %%')`

// checkKeys warns of the keys on which a row can collide with a hidden one.
func (v *verifier) checkKeys(ctx context.Context, t *target) error {
	deciding := t.LabelsOf(t.Key)
	if t.Level.IsSet() && !t.Spec.ByCell {
		deciding = []postgres.Label{t.Level} // it dominates the classes
	}
	names := columnNames(labelColumns(deciding))
	var tables []uint32
	for _, r := range t.relatives {
		if r.Kind != materialized && (r.isRoot || r.isPart && !t.isSplitByLabel) {
			tables = append(tables, r.OID)
		}
	}
	query := fmt.Sprintf(listKeys, oids(tables), t.OID, pgtext.Array(names))
	keys, err := v.list(ctx, "read the keys of "+t.String(), query)
	for _, key := range keys {
		v.find(UniqueKey, t.pos, levels.Label{}, "the unique key %s lacks the label, so a write that it refuses "+
			"betrays a hidden row; make sure that it has %s", key, diag.List(names))
	}
	return err
}

func columnNames(columns []*postgres.Column) (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}
