package scenarios

import (
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/hudatalog"
	"credence/internal/diag"
	"credence/internal/federation"
	"credence/internal/program"
	"credence/internal/syntax"
	"credence/internal/textfile"
	"credence/internal/yamldoc"
)

// Save writes the scenario to path with its databases in a state that came from System, in one
// step, keeping its rules and comments. It writes no other file: the facts of a table that has
// lost a row move into the scenario.
func (s *Scenario) Save(state *hudatalog.System, path string) error {
	if slices.ContainsFunc(s.file.data, func(e dataEntry) bool { return sameFile(e.Path, path) }) {
		return diag.New(diag.Usage, "%s is one of the scenario's tables; save the scenario under another name", path)
	}
	// The nodes are changed, so they must be a copy's.
	f, err := parseFile(s.file.path, []byte(s.file.Source.Text))
	if err != nil {
		return err
	}
	inlined, changed := map[*yaml.Node]bool{}, []string{}
	for i, entry := range f.Entries(f.fields["databases"], "databases") {
		facts := state.Facts(entry.Name)
		unwritten := map[string]bool{}
		for _, fact := range facts {
			unwritten[fact] = true
		}
		edit := newDatabaseEdit(s.databases[i], unwritten)
		tables := s.federation.Tables
		for _, data := range slices.DeleteFunc(slices.Clone(f.data), func(e dataEntry) bool { return e.Database == "" }) {
			if data.Database == entry.Name {
				inlined[data.node] = !edit.keep(s.tableFacts(tables[0]))
			}
			tables = tables[1:]
		}
		if text, differs := edit.text(f, entry.Value, facts); differs {
			yamldoc.Set(f.fields["databases"], entry.Name, yamldoc.Block(text))
			changed = append(changed, "databases")
		}
	}
	if f.relocateData(inlined, filepath.Dir(path)) {
		changed = append(changed, "data")
	}
	content, err := f.Rewrite(changed...)
	if err != nil {
		return err
	}
	return textfile.Replace(path, content)
}

func sameFile(a, b string) bool { return textfile.Relative(a, b) == "." }

func (s *Scenario) tableFacts(t *program.Table) (facts []string) {
	for row := range t.Rows.Len() {
		facts = append(facts, syntax.Ground(t.Symbol, s.program.Symbols.Values(t.Rows.Row(row))...).String())
	}
	return facts
}

// databaseEdit brings the text of one database up to a state.
type databaseEdit struct {
	database federation.Database
	// unwritten has a key for each fact of the state; its value is false once the text or a table has it.
	unwritten map[string]bool
	removed   map[*syntax.Clause]bool
}

func newDatabaseEdit(database federation.Database, unwritten map[string]bool) *databaseEdit {
	e := &databaseEdit{database, unwritten, map[*syntax.Clause]bool{}}
	for _, clause := range database.Clauses {
		if clause.IsFact() && !e.keep([]string{clause.Head[0].String()}) {
			e.removed[clause] = true
		}
	}
	return e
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

func (e *databaseEdit) text(f *file, node *yaml.Node, facts []string) (text string, differs bool) {
	const gone = "\x00" // marks a cut, so that a line left empty can go too
	var edited strings.Builder
	clauses := e.database.Clauses
	for _, block := range f.List(node) {
		copied := 0
		for ; len(clauses) > 0 && clauses[0].Source.Text == block.Value && clauses[0].Offset >= copied; clauses = clauses[1:] {
			clause := clauses[0]
			if e.removed[clause] {
				edited.WriteString(block.Value[copied:clause.Offset] + gone)
			} else {
				edited.WriteString(block.Value[copied:clause.End])
			}
			copied = clause.End
		}
		edited.WriteString(strings.TrimRight(block.Value[copied:], "\n") + "\n")
	}
	var kept strings.Builder
	for line := range strings.Lines(edited.String()) {
		if rest := strings.NewReplacer(gone+" ", "", gone, "").Replace(line); rest == line || strings.TrimSpace(rest) != "" {
			kept.WriteString(rest)
		}
	}
	differs = len(e.removed) > 0
	for _, fact := range facts {
		if e.unwritten[fact] {
			kept.WriteString(fact + ".\n")
			differs = true
		}
	}
	return kept.String(), differs
}

// relocateData drops the tables that were inlined, and points the others at their files from folder.
func (f *file) relocateData(inlined map[*yaml.Node]bool, folder string) (changed bool) {
	kept := yamldoc.Sequence(false)
	for _, entry := range f.data {
		if inlined[entry.node] {
			changed = true
			continue
		}
		kept.Content = append(kept.Content, entry.node)
		if sameFile(folder, filepath.Dir(f.path)) || filepath.IsAbs(entry.file.Value) {
			continue
		}
		yamldoc.Set(entry.node, "file", yamldoc.String(textfile.Relative(folder, entry.Path)))
		changed = true
	}
	if changed {
		yamldoc.Set(f.Root, "data", kept)
	}
	return changed
}
