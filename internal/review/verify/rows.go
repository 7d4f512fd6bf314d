package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/numeral"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
)

const lacksPrivilege = "the role lacks SELECT on it, or USAGE on its schema"

// checkRows reports the rows that the reader gets and may not see, and those that they may see and do not get.
func (r *visit) checkRows(ctx context.Context, t *target) error {
	differences, err := r.differences(ctx, t)
	if err != nil {
		return err
	}
	for _, d := range differences {
		if d.strange > 0 && !t.Spec.ByCell {
			r.warn(t.pos, "%s gets %s from %s that this connection does not, so missing rows may go unnoticed",
				r.who(), numeral.Count(d.strange, "row"), t)
		}
		if d.leaked.count+d.missing.count == 0 {
			continue
		}
		cause, err := r.causeOf(ctx, t, d)
		if err != nil {
			return err
		}
		if d.leaked.count > 0 {
			r.find(RowLeak, t.pos, r.reader.Clearance,
				"%s reads %s of %s that the scenario does not let them see: %s; %s",
				r.who(), numeral.Count(d.leaked.count, "row"), d.name(t), d.show(d.leaked), cause)
		}
		if d.missing.count > 0 {
			r.find(RowMissing, t.pos, r.reader.Clearance, "%s misses %s of %s that the scenario lets them see: %s; %s",
				r.who(), numeral.Count(d.missing.count, "row"), d.name(t), d.show(d.missing), cause)
		}
	}
	return nil
}

func (d *difference) name(t *target) string {
	if d.source == t.guard {
		return fmt.Sprintf("%s (the view of the cells of %s)", d.source, t)
	}
	return d.source.String()
}

func (d *difference) show(rows tally) string {
	var samples []string
	for _, sample := range rows.samples {
		samples = append(samples, clip(sample))
	}
	if rows.count > len(samples) {
		samples = append(samples, "…")
	}
	return "(" + clip(strings.Join(d.columns, ",")) + ") = " + strings.Join(samples, ", ")
}

// differences reads a table, and the script's view that guards it if the reader has that.
func (r *visit) differences(ctx context.Context, t *target) ([]*difference, error) {
	columns, err := r.readable(ctx, t.Table)
	if err != nil {
		return nil, err
	}
	if t.stated != nil {
		d, err := r.compareStated(ctx, t, columns)
		return []*difference{d}, err
	}
	var differences []*difference
	isServed := t.isLeftOut
	if t.guard != nil {
		guarded, err := r.readable(ctx, t.guard)
		if err != nil {
			return nil, err
		}
		if isServed = len(guarded) > 0; isServed {
			d := &difference{source: t.guard, columns: []string{"key", "attribute", "value"}}
			if err := r.compare(ctx, r.cellsOf(t), d); err != nil {
				return nil, err
			}
			differences = append(differences, d)
		}
	}
	if isServed && len(columns) == 0 {
		return differences, nil
	}
	d, err := r.compareRows(ctx, t, t.Table, columns)
	if isServed {
		d.missing = tally{}
	}
	return append(differences, d), err
}

// compareRows compares a table, or a part of it, on the columns that the reader may select.
func (r *visit) compareRows(
	ctx context.Context, t *target, source *postgres.Table, columns []*postgres.Column,
) (*difference, error) {
	d, labels := &difference{source: source}, t.labelsShowing(columns)
	if err := r.learnSpellings(ctx, t, columns); err != nil {
		return d, err
	}
	if len(columns) == 0 {
		d.obstacle, columns = lacksPrivilege, t.Columns
	}
	d.columns = columnNames(columns)
	var refs []string
	for _, c := range columns {
		refs = append(refs, c.Ref())
	}
	const query = "SELECT %s AS line, %s AS allowed FROM %s t WHERE %s"
	return d, r.compare(ctx, comparison{
		expected: fmt.Sprintf(query, lineOf(refs...), "true", source.Quoted(), t.sees(r.reader.Clearance, labels)),
		seen:     fmt.Sprintf(query, lineOf(refs...), r.allowedByOwnLabels(t, columns), source.Quoted(), "true"),
	}, d)
}

// allowedByOwnLabels judges a row that the author does not get, as from a view that
// depends on who asks. Such a view may also put NULL in place of a hidden cell.
func (r *visit) allowedByOwnLabels(t *target, columns []*postgres.Column) string {
	isWithheld := func(c *postgres.Column) bool { return !slices.Contains(columns, c) }
	if t.TakesPolicies() || slices.ContainsFunc(labelColumns(t.labelsShowing(columns)), isWithheld) {
		return "false"
	}
	conditions := []string{t.sees(r.reader.Clearance, t.labelsShowing(nil))}
	for _, f := range t.Fields {
		if t.Spec.ByCell && !isWithheld(f.Column) {
			isSeen := t.sees(r.reader.Clearance, t.LabelsOf(f))
			conditions = append(conditions, fmt.Sprintf("(num_nulls(%s) = 1 OR %s)", f.Ref(), isSeen))
		}
	}
	return strings.Join(conditions, " AND ")
}

// cellsOf compares the script's guarding view, which has a row for each cell.
func (r *visit) cellsOf(t *target) comparison {
	var cells []string
	for _, f := range t.Fields {
		attribute, condition := pgtext.Text(f.Attribute), t.sees(r.reader.Clearance, t.LabelsOf(f))
		if t.Attribute != nil {
			attribute, condition = t.Attribute.Value().Text, condition+" AND "+t.Attribute.Ref()+" IS NOT NULL"
		}
		value, from := "v.value", ""
		if f.IsList() {
			from = ", LATERAL (" + f.Values() + ") v"
		} else {
			value = f.Value().Text
		}
		cells = append(cells, fmt.Sprintf("SELECT %s AS line, true AS allowed FROM %s t%s WHERE %s",
			lineOf(t.Key.Value().Text, attribute+"::text", value), t.Quoted(), from, condition))
	}
	return comparison{
		expected: strings.Join(cells, "\nUNION ALL "),
		seen: fmt.Sprintf("SELECT %s AS line, false AS allowed FROM %s t",
			lineOf("t.key", "t.attribute", "t.value"), t.guard.Quoted()),
	}
}

// appliesToRole is the condition that the policy p governs what a role selects.
const appliesToRole = `p.polcmd IN ('r', '*') AND p.polqual IS NOT NULL AND EXISTS (SELECT FROM unnest(p.polroles) g
  WHERE CASE g WHEN 0 THEN true ELSE pg_has_role(%[1]s, g, 'USAGE') END)`

const listPolicies = `SELECT p.polname || CASE WHEN p.polrelid <> %[3]d THEN ' on ' || p.polrelid::regclass ELSE '' END
  || CASE WHEN p.polpermissive THEN '' ELSE ' AS RESTRICTIVE' END
  || ' USING (' || pg_get_expr(p.polqual, p.polrelid, true) || ')'
FROM pg_catalog.pg_policy p WHERE p.polrelid = ANY(%[2]s) AND ` + appliesToRole + ` ORDER BY p.polrelid, p.polname`

// causeOf says what decides which rows the reader gets.
func (r *visit) causeOf(ctx context.Context, t *target, d *difference) (string, error) {
	if d.obstacle == lacksPrivilege {
		return d.obstacle, nil
	}
	policies, err := r.policiesOf(ctx, t)
	causes := []string{policies}
	if d.obstacle != "" {
		causes = slices.Insert(causes, 0, d.obstacle)
	}
	if t.stated != nil || d.source == t.guard {
		causes = append(causes, "if the scenario or its labels have changed, run the script of credence sql again")
	}
	return strings.Join(causes, "; "), err
}

func (r *visit) policiesOf(ctx context.Context, t *target) (string, error) {
	tables, doing := []uint32{t.OID}, "read the policies of "+t.String()
	for _, relative := range t.relatives {
		if relative.isRoot {
			tables = append(tables, relative.OID)
		}
	}
	isActive := false
	err := r.session.Each(ctx, doing, fmt.Sprintf("SELECT row_security_active(%d::oid)", t.OID), scanInto(&isActive))
	if err != nil || t.TakesPolicies() && !isActive {
		return "no policy applies, since row security is off for this role", err
	}
	policies, err := r.list(ctx, doing, fmt.Sprintf(listPolicies, pgtext.Text(r.reader.Role), oids(tables), t.OID))
	for i, policy := range policies {
		policies[i] = clip(strings.Join(strings.Fields(policy), " "))
	}
	switch listed := strings.Join(policies, ", "); {
	case t.TakesPolicies() && listed == "":
		return "no policy applies to this role", err
	case t.TakesPolicies():
		return "the policies that apply are " + listed, err
	case listed == "":
		return t.String() + " can have no policies of its own", err
	default:
		return t.String() + " can have no policies of its own, and those beneath it are " + listed, err
	}
}
