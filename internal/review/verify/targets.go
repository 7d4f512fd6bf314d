package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/emit/sql"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/table"
	"credence/levels"
)

// target is a table to verify.
type target struct {
	*postgres.Mapping
	pos diag.Pos
	// stated has the rows of a table that the script made. Those of another are what the author reads.
	stated *sql.Stated
	// guard is the script's view through which readers get the table, and isLeftOut says that it gives them none.
	guard     *postgres.Table
	isLeftOut bool

	spellings map[*postgres.Column]map[string]levels.Label
	family
}

const listMade = `SELECT relname::text FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
WHERE nspname = %s AND pg_catalog.obj_description(c.oid, 'pg_class') = %s ORDER BY 1`

func (v *verifier) findTargets(ctx context.Context) error {
	query := fmt.Sprintf(listMade, pgtext.Text(v.schema), pgtext.Text(sql.Mark))
	made, err := v.list(ctx, "list the schema "+v.schema, query)
	if err != nil {
		return err
	}
	inventory, err := sql.NewInventory(ctx, v.Scenario)
	if err != nil {
		return err
	}
	for i := range v.Data {
		entry := &v.Data[i]
		if entry.Remote == nil || entry.Database != "" {
			continue
		}
		t := &target{Mapping: entry.Remote, pos: entry.In.Pos(entry.File)}
		guard, needsGuard := inventory.Guards[entry]
		t.isLeftOut = needsGuard && guard == "" && len(made) > 0
		if slices.Contains(made, guard) {
			if t.guard, err = v.describeMade(ctx, guard); err != nil {
				return err
			}
		}
		v.targets = append(v.targets, t)
	}
	for _, stated := range inventory.Stated {
		if err := v.addStated(ctx, stated, made); err != nil {
			return err
		}
	}
	return v.countTargets(made)
}

func (v *verifier) describeMade(ctx context.Context, name string) (*postgres.Table, error) {
	quote := func(part string) string { return `"` + strings.ReplaceAll(part, `"`, `""`) + `"` }
	return v.author.Describe(ctx, quote(v.schema)+"."+quote(name))
}

func (v *verifier) addStated(ctx context.Context, stated *sql.Stated, made []string) error {
	if !slices.Contains(made, stated.Name) {
		v.warn(stated.Pos, "this is not verified, since credence sql has made no table %s.%s", v.schema, stated.Name)
		return nil
	}
	described, err := v.describeMade(ctx, stated.Name)
	if err != nil {
		return err
	}
	var spec table.Spec
	if stated.Labelled {
		spec = table.Spec{Key: "key", Level: "level"}
	}
	m, err := postgres.Map(described, spec, v.Order())
	v.targets = append(v.targets, &target{Mapping: m, pos: stated.Pos, stated: stated})
	return err
}

func (v *verifier) countTargets(made []string) error {
	tables := map[uint32]bool{}
	for _, t := range v.targets {
		tables[t.OID] = true
	}
	if v.report.Tables = len(tables); len(tables) == 0 {
		return diag.New(diag.Usage, "there is nothing to verify: no data entry has a table in PostgreSQL, and the "+
			"schema %q has none that credence sql made for this scenario; run its script, or give --schema", v.schema)
	}
	for _, name := range made {
		isIt := func(t *target) bool { return t.Schema == v.schema && t.Name == name }
		if strings.HasSuffix(name, sql.StatedSuffix) && !slices.ContainsFunc(v.targets, isIt) {
			v.report.Warnings = append(v.report.Warnings, diag.New(diag.Data,
				"%s.%s is not verified, since the scenario has no files or facts for it", v.schema, name))
		}
	}
	return nil
}
