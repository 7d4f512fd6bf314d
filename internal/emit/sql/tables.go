package sql

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// table creates a table, and fills it with the rows that fill adds.
func (w *writer) table(name, columns string, fill func(add func(cells ...string))) {
	const rowsInStatement = 1000
	w.printf("CREATE TABLE %s (%s);\n", w.ref(name), columns)
	rows := 0
	fill(func(cells ...string) {
		switch {
		case rows == 0:
			w.printf("INSERT INTO %s VALUES\n", w.ref(name))
		case rows%rowsInStatement == 0:
			w.printf(";\nINSERT INTO %s VALUES\n", w.ref(name))
		default:
			w.printf(",\n")
		}
		w.printf("(%s)", strings.Join(cells, ", "))
		rows++
	})
	if rows > 0 {
		w.printf(";\n")
	}
	w.printf("ANALYZE %s;\n", w.ref(name))
}

func quoteLabel(label levels.Label) string {
	if label == (levels.Label{}) {
		return "NULL"
	}
	return pgtext.Text(label.String())
}

func (w *writer) labelTables() {
	w.comment("Each role's clearance, and the labels that the database knows. Only the owner can read or write these.")
	w.table(clearanceTable, "role name NOT NULL, label text", func(add func(...string)) {
		added := map[string]bool{}
		for _, reader := range w.Readers {
			if !added[reader.Role] {
				add(pgtext.Text(reader.Role), quoteLabel(reader.Clearance))
			}
			added[reader.Role] = true
		}
	})
	w.table(labelTable, "label text NOT NULL, level text", func(add func(...string)) {
		for _, label := range w.labels.sorted() {
			for _, site := range slices.SortedFunc(maps.Keys(w.labels.sites[label]), levels.Label.Compare) {
				add(quoteLabel(label), quoteLabel(site))
			}
		}
	})
	w.table(dominanceTable, "high text NOT NULL, low text NOT NULL, depth int NOT NULL", func(add func(...string)) {
		for _, p := range w.pairs {
			add(quoteLabel(p.high), quoteLabel(p.low), strconv.Itoa(p.depth))
		}
	})
	w.table(spellingTable, "syntax text NOT NULL, spelled text NOT NULL, label text NOT NULL",
		func(add func(...string)) {
			for _, syntax := range slices.Sorted(maps.Keys(w.labels.spellings)) {
				labels := w.labels.spellings[syntax]
				for _, text := range slices.Sorted(maps.Keys(labels)) {
					add(pgtext.Text(string(syntax)), pgtext.Text(text), quoteLabel(labels[text]))
				}
			}
		})
	w.table(grantTable, "role regrole NOT NULL, relation regclass, namespace name", func(func(...string)) {})
	w.comment("The constants of the rules that have a level, which the definitions of their views must not show.")
	w.shared = append(w.shared, constantTable)
	w.table(constantTable, "number int NOT NULL, level text NOT NULL, value text NOT NULL",
		func(add func(...string)) {
			for i, c := range w.schema.constants {
				add(strconv.Itoa(i+1), pgtext.Text(c.level.Plain()), pgtext.Text(c.value.Plain()))
			}
		})
}

// indexes come after the views, whose names the server then avoids.
func (w *writer) indexes() {
	w.printf("CREATE UNIQUE INDEX ON %s (role);\n", w.ref(clearanceTable))
	w.printf("CREATE UNIQUE INDEX ON %s (number);\n", w.ref(constantTable))
	w.printf("CREATE INDEX ON %s USING hash (high);\n", w.ref(dominanceTable))
	for _, table := range w.labelledTables() {
		// A B-tree would refuse a long key.
		w.printf("CREATE INDEX ON %s USING hash (key);\n", table)
	}
}

func (w *writer) labelledTables() (tables []string) {
	for _, symbol := range w.symbols() {
		if symbol.Kind == syntax.Cell && w.hasStated(symbol) {
			tables = append(tables, w.stated(symbol))
		}
	}
	return tables
}

func (w *writer) statedTable(symbol syntax.Symbol) {
	if !w.hasStated(symbol) {
		return
	}
	name, places := w.schema.tables[symbol], placesOf(symbol)
	w.shared = append(w.shared, name)
	const text = ` text COLLATE "C"`
	w.table(name, strings.Join(columnsOf(places), text+", ")+text, func(add func(...string)) {
		w.eachStated(symbol, func(tuple []value.ID, _ diag.Pos) { add(w.cellsOf(places, tuple)...) })
	})
}

// cellsOf spells a tuple as a row of its symbol's table.
func (t *translation) cellsOf(places []place, tuple []value.ID) (cells []string) {
	for i, p := range places {
		v := t.world.Env.Symbols.Value(tuple[i])
		if cells = append(cells, "NULL"); !v.IsNull() {
			cells[len(cells)-1] = pgtext.Text(v.Plain())
		}
		if p.kind != "" {
			cells = append(cells, pgtext.Text(pgtext.TypeOf(v)))
		}
	}
	if cells == nil {
		return []string{"'true'"}
	}
	return cells
}
