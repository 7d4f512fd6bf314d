package properties

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/cli"
)

// secrets is a database with a table, in which each clause and row above the reader has words of its own.
type secrets struct {
	database
	rows    []atom
	reader  string
	isSplit bool     // the order, the table and some clauses lie in included files
	marks   []string // the words that occur only above the reader
}

func (s secrets) hidden(a atom) bool {
	return a.level != "" && !isVariable(a.level) && !s.dominates(s.reader, a.level)
}

func (r random) secrets() secrets {
	s := secrets{database: r.database()}
	s.reader = r.pick(s.labels[:len(s.labels)-1]...)
	s.isSplit = r.chance(50)
	for range 6 {
		s.rows = append(s.rows, r.cell(s.order))
	}
	mark := func() string {
		s.marks = append(s.marks, fmt.Sprint("secret", len(s.marks)))
		return s.marks[len(s.marks)-1]
	}
	for _, row := range s.rows {
		if s.hidden(row) && r.chance(50) {
			row.args[3] = mark()
		}
	}
	for range 4 {
		head := r.cell(s.order)
		if !s.hidden(head) {
			continue
		}
		// Each of these would show in a careless warning, refusal, list of modes or of relations.
		head.name = r.pick("p", "pp", mark())
		head.mode = r.pick("", "", "own", "owm")
		head.args[1] = r.pick("a", mark())
		body := []literal{
			{atom: atom{name: r.pick("f", "ff", mark()), args: []string{"k"}}},
			{atom: head, negated: true},
		}
		s.clauses = slices.Insert(s.clauses, r.IntN(len(s.clauses)), clause{head, body[:r.IntN(3)]})
	}
	return s
}

func (s secrets) withoutSecrets() secrets {
	s.clauses = slices.DeleteFunc(slices.Clone(s.clauses), func(c clause) bool { return s.hidden(c.head) })
	s.rows = slices.DeleteFunc(slices.Clone(s.rows), s.hidden)
	return s
}

// save writes the scenario with two clauses to a line, so that an excerpt could give one away.
func (s secrets) save(t *testing.T, folder string) string {
	t.Helper()
	table := "id,id_class,a,a_class,tc\n"
	for _, row := range s.rows {
		table += fmt.Sprintf("%s,%q,%s,%[2]q,%[4]q\n", row.args[0], row.args[2], row.args[3], row.level)
	}
	lines := []string{
		"tag : thing. thing[code -> V] :- clearance(L), L[p(k : a -_-> V)] << cau, V = v.",
		"odd(N) :- _[p(_ : a -_-> v)], N = 1 / 0.",
		`long(concat(K, V), N / 2) :- (_[p(K : a -_-> V)] ; e(K, V)), N = length(V). big :- long(_, _N), text(_N) > 3.`,
		"thing[private code/0]. never told(V) :- _[p(_ : a -_-> V)]. thing[never coded] :- thing[code -> _].",
	}
	for pair := range slices.Chunk(s.clauses, 2) {
		lines = append(lines, strings.Trim(fmt.Sprint(pair), "[]"))
	}
	const data = "data: [{file: %s, relation: p, key: id, level: tc, classes: {id: id_class, a: a_class}}]\n"
	files := map[string]string{
		"p.csv":         table,
		"scenario.yaml": s.order.yaml() + fmt.Sprintf(data, "p.csv") + "clauses: " + block("  ", lines),
	}
	if s.isSplit {
		files["parts/order.yaml"] = s.order.yaml()
		files["parts/rest.dl"] = strings.Join(lines[2:], "\n")
		files["parts/first.yaml"] = "include: [order.yaml]\n" + fmt.Sprintf(data, "../p.csv") +
			"clauses: " + block("  ", lines[:2])
		files["scenario.yaml"] = "include: [parts/first.yaml, ./parts/order.yaml, parts/rest.dl]\n"
	}
	if err := os.MkdirAll(filepath.Join(folder, "parts"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "scenario.yaml")
}

var positions = regexp.MustCompile(`\.(yaml|csv|dl)(:\d+)+|"(line|column)": \d+`)

// asOneFile renames included files, whose clauses an export has in its one scenario.
var asOneFile = strings.NewReplacer(
	"parts/rest.dl", "scenario.yaml", "parts/rest", "scenario", "parts/first", "scenario")

func run(args ...string) string {
	var out bytes.Buffer
	status := cli.Main(args, nil, &out, &out)
	return fmt.Sprintf("$ %s\n%sstatus %d\n", args[0], positions.ReplaceAllString(out.String(), ""), status)
}

func (r random) readerCommands(s secrets) (commands [][]string) {
	goal := r.cell(s.order)
	goal.mode = r.pick("", "opt", "cau", "own")
	last := goal
	if len(s.clauses) > 0 {
		last = s.clauses[len(s.clauses)-1].head
	}
	for _, command := range [][]string{
		{"view", "--mode", "cau"}, {"view", "p", "--mode", r.pick("fir", "opt", "own", "owm")}, {"view", "pp"},
		{"query", "L[p(K : A -C-> V)] << " + r.pick("cau", "opt", "own")},
		{"query", "_[pq(K : A -C-> V)], fg(K)"}, {"query", "X[code -> V]", "--count"},
		{"model"}, {"partition"}, {"trace"}, {"trace", "--unpartitioned"},
		{"why", goal.String()}, {"why", "L[p(K : a -C-> V)] << cau"},
		{"why", "tag[code -> V]"}, {"why", last.String()},
	} {
		format := r.pick("table", "json", "csv")
		commands = append(commands, append(command, "--clearance", s.reader, "--format", format))
	}
	return commands
}

func exported(t *testing.T, path, reader, folder string) string {
	t.Helper()
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	text := run("export", path, "--clearance", reader, "--out", folder)
	for _, name := range []string{"scenario.yaml", "p.csv"} {
		content, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(text, err)
		}
		text += string(content)
	}
	return text
}

// reported returns a reader's report as it is, since it has no positions to leave out.
func reported(t *testing.T, path, reader string) string {
	t.Helper()
	file := filepath.Join(filepath.Dir(path), "report.html")
	if err := os.RemoveAll(file); err != nil {
		t.Fatal(err)
	}
	text := run("report", path, "--clearance", reader, "--out", file)
	content, err := os.ReadFile(file)
	if (err == nil) != strings.HasSuffix(text, "status 0\n") {
		t.Fatal(text, err)
	}
	return text + string(content)
}

func TestNothingAboveTheClearanceChangesAnyOutput(t *testing.T) {
	folder := t.TempDir()
	counts := map[string]int{}
	eachSeed(t, 50, func(r random) {
		s := r.secrets()
		commands := r.readerCommands(s.withoutSecrets())
		outputs := make([]string, 2)
		for i, version := range []secrets{s, s.withoutSecrets()} {
			path := version.save(t, folder)
			for _, command := range commands {
				outputs[i] += run(slices.Insert(slices.Clone(command), 1, path)...)
			}
			outputs[i] += exported(t, path, s.reader, filepath.Join(folder, "out"))
			outputs[i] += reported(t, path, s.reader)
		}
		if diff := cmp.Diff(outputs[1], outputs[0]); diff != "" {
			t.Errorf("at %s (-without secrets +with):\n%s\n%s", s.reader, diff, s.yaml())
		}
		counts["secrets"] += min(1, len(s.marks))
		counts["reports"] += strings.Count(outputs[0], "</html>")
		counts["warnings"] += min(1, strings.Count(outputs[0], "division by zero"))
	})
	atLeast(t, counts, map[string]int{"secrets": 35, "warnings": 15, "reports": 25})
}

func TestExportHoldsNoSecretAndAnswersAlike(t *testing.T) {
	folder := t.TempDir()
	eachSeed(t, 30, func(r random) {
		s := r.secrets()
		path := s.save(t, folder)
		copied := filepath.Join(folder, "out")
		files := exported(t, path, s.reader, copied)
		leak := slices.IndexFunc(s.marks, func(mark string) bool { return strings.Contains(files, mark) })
		if leak >= 0 {
			t.Errorf("the export holds %s:\n%s", s.marks[leak], files)
		}
		for _, command := range r.readerCommands(s.withoutSecrets()) {
			original := run(slices.Insert(slices.Clone(command), 1, path)...)
			again := run(slices.Insert(command, 1, filepath.Join(copied, "scenario.yaml"))...)
			again = strings.ReplaceAll(again, copied, folder)
			original = asOneFile.Replace(original)
			if diff := cmp.Diff(original, again); diff != "" {
				t.Errorf("%v (-original +export):\n%s", command, diff)
			}
		}
	})
}
