// Package save writes a scenario back with its databases in a new state.
package save

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/hudatalog"
	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/scenario"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
	"credence/internal/lang/dbrules"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// State writes the scenario to path with its databases in a state that came from System, in one
// step, keeping its rules and comments. It writes no other file: the facts of a table that has
// lost a row move into the scenario.
func State(s *scenario.Scenario, state *hudatalog.System, path string) error {
	isTarget := func(e scenario.DataEntry) bool { return e.Table == "" && textfile.Same(e.Path, path) }
	if slices.ContainsFunc(s.Data, isTarget) {
		return diag.New(diag.Usage, "%s is one of the scenario's tables; save the scenario under another name", path)
	}
	if s.Reads(path) {
		return diag.New(diag.Usage, "the scenario reads %s; save the scenario under another name", path)
	}
	f := s.File.Fork()
	editor := f.Edit()
	edits := map[string]*databaseEdit{}
	for _, database := range s.Databases {
		edit := newDatabaseEdit(database, state.Facts(database.Name))
		if err := edit.leaveIncluded(f); err != nil {
			return err
		}
		edits[database.Name] = edit
	}
	inlined, err := tablesToInline(s, edits)
	if err != nil {
		return err
	}
	writeDatabases(s, f, editor, edits)
	relocate(f, editor, inlined, filepath.Dir(path))
	return f.Rewrite(editor, path, func(saved *scenario.File) error { return checkSaved(s, saved, edits) })
}

// writeDatabases gives f an entry for a database of an included file, if that has gained a fact.
func writeDatabases(s *scenario.Scenario, f *scenario.File, editor *yamldoc.Editor, edits map[string]*databaseEdit) {
	path := yamldoc.Path{}.Key("databases")
	grows := func(database dbrules.Database) bool { return len(edits[database.Name].added()) > 0 }
	if yamldoc.IsNull(f.Keys["databases"]) && slices.ContainsFunc(s.Databases, grows) {
		editor.Set(path, yamldoc.Mapping(false))
	}
	blocks := map[string][]*yaml.Node{}
	for _, entry := range f.Entries(f.Keys["databases"], "databases") {
		blocks[entry.Name] = f.List(entry.Value)
	}
	for _, database := range s.Databases {
		edits[database.Name].apply(editor, path.Key(database.Name), blocks[database.Name])
	}
}

// tablesToInline returns the indexes of the data entries whose tables have lost a row.
func tablesToInline(s *scenario.Scenario, edits map[string]*databaseEdit) (map[int]bool, error) {
	inlined := map[int]bool{}
	tables := s.Federation.Tables
	for _, entry := range s.Data {
		if entry.Database == "" {
			continue
		}
		isKept := edits[entry.Database].keep(tableFacts(s, tables[0]))
		tables = tables[1:]
		if isKept {
			continue
		}
		if entry.In != s.File {
			return nil, inIncluded(entry.In.Pos(entry.File), "a row of this table")
		}
		inlined[entry.Index] = true
	}
	return inlined, nil
}

func inIncluded(pos diag.Pos, what string) error {
	return diag.At(pos, diag.Usage, "nothing was saved: the transaction deletes %s, and an included file is never "+
		"rewritten; move it into the including file, or work on an export", what)
}

// checkSaved loads a saved file, and compares its databases with what they should be.
func checkSaved(s *scenario.Scenario, saved *scenario.File, edits map[string]*databaseEdit) error {
	limits := budget.Defaults
	limits.FileMiB = textfile.MostMiB // the tables have passed the caller's limit
	loaded, err := saved.LoadDatabases(budget.WithLimits(context.Background(), limits), s)
	if err != nil {
		return err
	}
	state := hudatalog.New(loaded.Federation, loaded.Program.Symbols)
	for i, database := range s.Databases {
		sameRules := slices.Equal(rulesOf(database), rulesOf(loaded.Databases[i]))
		if !sameRules || !slices.Equal(state.Facts(database.Name), edits[database.Name].facts) {
			return diag.New(diag.Scenario, "the database %s would not be in its new state", database.Name)
		}
	}
	return nil
}

func rulesOf(database dbrules.Database) (rules []string) {
	for _, clause := range database.Clauses {
		if !clause.IsFact() {
			rules = append(rules, clause.String())
		}
	}
	return rules
}

func tableFacts(s *scenario.Scenario, t *program.Table) (facts []string) {
	for row := range t.Rows.Len() {
		facts = append(facts, syntax.Ground(t.Symbol, s.Program.Symbols.Values(t.Rows.Row(row))...).String())
	}
	return facts
}

// databaseEdit brings the text of one database up to a state.
type databaseEdit struct {
	database dbrules.Database
	facts    []string // of the state
	// unwritten has a key for each fact of the state; its value is false once the text or a table has it.
	unwritten map[string]bool
	removed   map[*syntax.Clause]bool
}

func newDatabaseEdit(database dbrules.Database, facts []string) *databaseEdit {
	e := &databaseEdit{database, facts, map[string]bool{}, map[*syntax.Clause]bool{}}
	for _, fact := range facts {
		e.unwritten[fact] = true
	}
	for _, clause := range database.Clauses {
		if clause.IsFact() && !e.keep([]string{clause.Head[0].String()}) {
			e.removed[clause] = true
		}
	}
	return e
}

// leaveIncluded narrows e to the clauses of f. It refuses if a fact of another file has to go.
func (e *databaseEdit) leaveIncluded(f *scenario.File) error {
	var own []*syntax.Clause
	for _, clause := range e.database.Clauses {
		if clause.Source.Name == f.Source.Name {
			own = append(own, clause)
		} else if e.removed[clause] {
			return inIncluded(clause.Pos, "this fact")
		}
	}
	e.database.Clauses = own
	return nil
}

// keep reports whether the state has all of facts, which then need no writing.
func (e *databaseEdit) keep(facts []string) bool {
	for _, fact := range facts {
		if _, stays := e.unwritten[fact]; !stays {
			return false
		}
	}
	for _, fact := range facts {
		e.unwritten[fact] = false
	}
	return true
}

func (e *databaseEdit) added() []string {
	return slices.DeleteFunc(slices.Clone(e.facts), func(fact string) bool { return !e.unwritten[fact] })
}

// apply cuts the deleted facts out of the database's blocks of text, and adds the new ones to the last.
func (e *databaseEdit) apply(editor *yamldoc.Editor, path yamldoc.Path, blocks []*yaml.Node) {
	added := e.added()
	if len(blocks) == 0 && len(added) > 0 {
		editor.Set(path, yamldoc.String(withFacts("", added, true)))
	}
	clauses := e.database.Clauses
	for i, block := range blocks {
		own := 0 // each block was parsed from a source of its own
		for own < len(clauses) && clauses[own].Source == clauses[0].Source && clauses[0].Source.Text == block.Value {
			own++
		}
		text := e.withoutRemoved(block.Value, clauses[:own])
		clauses = clauses[own:]
		if i == len(blocks)-1 && len(added) > 0 {
			isBlock := block.Style&yaml.LiteralStyle != 0 || strings.ContainsAny(block.Value, "\n%")
			text = withFacts(text, added, isBlock || block.Value == "")
		}
		if text != block.Value {
			editor.Set(path.Item(i), yamldoc.String(text))
		}
	}
}

// cut marks where a fact was, so that a line left empty can go too. No clause can hold it.
const cut = "\xff"

var cuts = strings.NewReplacer(cut+" ", "", cut, "")

func (e *databaseEdit) withoutRemoved(text string, clauses []*syntax.Clause) string {
	var marked, kept strings.Builder
	copied := 0
	for _, clause := range clauses {
		if e.removed[clause] {
			marked.WriteString(text[copied:clause.Offset] + cut)
			copied = clause.End
		}
	}
	for line := range strings.Lines(marked.String() + text[copied:]) {
		words := strings.TrimSuffix(line, "\n")
		rest := cuts.Replace(words)
		if strings.HasSuffix(words, cut) {
			rest = strings.TrimRight(rest, " ")
		}
		if rest == words || strings.TrimSpace(rest) != "" {
			kept.WriteString(rest + line[len(words):])
		}
	}
	return kept.String()
}

// withFacts returns text with facts after it, each on a line of its own or else all on its last.
func withFacts(text string, facts []string, onLines bool) string {
	if !onLines {
		return strings.TrimLeft(text+" ", " ") + strings.Join(facts, ". ") + "."
	}
	lines := strings.Join(facts, ".\n") + "."
	words := strings.TrimRight(text, "\n")
	if words == "" {
		return lines + "\n"
	}
	return words + "\n" + lines + text[len(words):]
}

// relocate drops the tables that were inlined, and points the others and the includes at their files from folder.
func relocate(f *scenario.File, editor *yamldoc.Editor, inlined map[int]bool, folder string) {
	point := func(at yamldoc.Path, spelled *yaml.Node, path string) {
		if !textfile.Same(folder, filepath.Dir(f.Path)) && !filepath.IsAbs(spelled.Value) {
			editor.Set(at, yamldoc.String(textfile.Relative(folder, path)))
		}
	}
	for i, include := range f.Includes {
		point(yamldoc.Path{}.Key("include").Item(i), include.Node, include.Path)
	}
	data := yamldoc.Path{}.Key("data")
	for i, entry := range f.Data {
		if entry.Table == "" {
			point(data.Item(i).Key("file"), entry.File, entry.Path)
		}
	}
	if len(inlined) > 0 {
		editor.Remove(data, func(i int) bool { return inlined[i] })
	}
}
