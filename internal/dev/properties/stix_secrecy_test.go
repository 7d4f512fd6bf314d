package properties

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// stixLabels are those of the markings m0 to m3, and stixReaders says which of them each reader may see.
var (
	stixLabels  = []string{"clear", "green", "green{legal}", "red"}
	stixReaders = map[string]int{"clear": 0, "green": 1, "amber{legal}": 2}
)

// stixValue is an item of a list, whose marking is an index into stixLabels, or 0 for none.
type stixValue struct {
	text    string
	marking int
}

type stixProperty struct {
	name    string
	marking int
	items   []stixValue
}

type stixObject struct {
	id         string
	marking    int
	marksID    bool // its marking is a granular one on the id
	properties []stixProperty
}

// stixBundle has several versions of an id. Only what lies above the reader has the word "secret".
type stixBundle struct {
	reader  string
	objects []stixObject
}

func (b stixBundle) hides(marking int) bool { return marking > stixReaders[b.reader] }

func (r random) stixBundle() stixBundle {
	b := stixBundle{reader: r.pick("clear", "green", "amber{legal}")}
	marking := func() int { return max(0, r.IntN(6)-2) }
	word := func(marking int, open ...string) string {
		if b.hides(marking) && r.chance(50) {
			return fmt.Sprint("secret", r.IntN(3))
		}
		return r.pick(open...)
	}
	for range 2 + r.IntN(4) {
		o := stixObject{marking: marking(), marksID: r.chance(20)}
		o.id = word(o.marking, "a", "b", "c")
		for _, name := range shuffled(r, []string{"name", "nome", "labels", "Labels"})[:r.IntN(4)] {
			p := stixProperty{marking: marking()}
			covering := max(o.marking, p.marking)
			p.name = word(covering, "") + name
			for range 1 + r.IntN(3) {
				own := marking()
				p.items = append(p.items, stixValue{word(max(covering, own), "v", "w", "7", "", " x", "=1"), own})
			}
			o.properties = append(o.properties, p)
		}
		b.objects = append(b.objects, o)
	}
	return b
}

func (b stixBundle) withoutSecrets() stixBundle {
	b.objects = slices.DeleteFunc(slices.Clone(b.objects), func(o stixObject) bool { return b.hides(o.marking) })
	for i, o := range b.objects {
		b.objects[i].properties = nil
		for _, p := range o.properties {
			p.items = slices.DeleteFunc(slices.Clone(p.items), func(v stixValue) bool { return b.hides(v.marking) })
			if len(p.items) > 0 && !b.hides(p.marking) {
				b.objects[i].properties = append(b.objects[i].properties, p)
			}
		}
	}
	return b
}

func (o stixObject) String() string {
	members := []string{fmt.Sprintf(`"id": %q`, o.id)}
	var granular []string
	mark := func(marking int, selector string) {
		if marking > 0 {
			granular = append(granular, fmt.Sprintf(`{"marking_ref": "m%d", "selectors": [%q]}`, marking, selector))
		}
	}
	if o.marksID {
		mark(o.marking, "id")
	} else if o.marking > 0 {
		members = append(members, fmt.Sprintf(`"object_marking_refs": ["m%d"]`, o.marking))
	}
	for _, p := range o.properties {
		mark(p.marking, p.name)
		var items []string
		for i, item := range p.items {
			mark(item.marking, fmt.Sprintf("%s.[%d]", p.name, i))
			items = append(items, fmt.Sprintf(`{"is": %q}`, item.text))
		}
		members = append(members, fmt.Sprintf(`%q: [%s]`, p.name, strings.Join(items, ", ")))
	}
	return fmt.Sprintf(`{%s, "granular_markings": [%s]}`, strings.Join(members, ", "), strings.Join(granular, ", "))
}

// save writes the bundle on one line, so that an excerpt could give a secret away. It defines the markings in use.
func (b stixBundle) save(t *testing.T, folder string) string {
	t.Helper()
	var objects []string
	for _, o := range b.objects {
		objects = append(objects, o.String())
	}
	for marking, name := range []string{1: "TLP:GREEN", 2: "Legal hold", 3: "TLP:RED"} {
		if id := fmt.Sprintf(`"m%d"`, marking); strings.Contains(strings.Join(objects, ""), id) {
			objects = append(objects, fmt.Sprintf(`{"type": "marking-definition", "id": %s, "name": %q}`, id, name))
		}
	}
	for name, content := range map[string]string{
		"p.json": `{"type": "bundle", "objects": [` + strings.Join(objects, ", ") + `]}`,
		"scenario.yaml": "levels: tlp\ncompartments: [legal]\naliases: {Legal hold: '" + stixLabels[2] + "'}\n" +
			"data: [{file: p.json, relation: p, stix: true, unmarked: clear}]\n" +
			"clauses: |\n  has(K, A) :- _[p(K : A -_-> v)].\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "scenario.yaml")
}

// answersAboutCells returns all that a reader is told about the scenario at path.
func answersAboutCells(path, reader, format string) (text string) {
	for _, command := range [][]string{
		{"view"}, {"view", "p", "--mode", "fir"}, {"view", "p", "--mode", "opt"}, {"model"}, {"partition"}, {"trace"},
		{"query", "L[p(K : A -C-> V)] << cau"}, {"query", "_[p(K : secret0nam -_-> V)]"},
		{"query", `_[p(K : "nome.is" -_-> V)]`}, {"query", `_[p(K : "secret1name.is" -_-> V)]`},
		{"why", "has(K, A)"}, {"why", `green[p(a : "name.is" -green-> v)] << cau`},
	} {
		text += run(append(slices.Insert(command, 1, path), "--clearance", reader, "--format", format)...)
	}
	return text
}

func TestHiddenPartsOfABundleChangeNoOutput(t *testing.T) {
	folder := t.TempDir()
	counts := map[string]int{}
	eachSeed(t, 40, func(r random) {
		b, format := r.stixBundle(), r.pick("table", "json", "csv")
		var outputs [2]string
		for i, version := range []stixBundle{b, b.withoutSecrets()} {
			outputs[i] = answersAboutCells(version.save(t, folder), b.reader, format)
		}
		if diff := cmp.Diff(outputs[1], outputs[0]); diff != "" {
			t.Errorf("%v (-without secrets +with):\n%s", b, diff)
		}
		counts["secrets"] += min(1, strings.Count(fmt.Sprint(b), "secret"))
		counts["answers"] += min(1, strings.Count(outputs[0], "labels.is"))
	})
	atLeast(t, counts, map[string]int{"secrets": 30, "answers": 10})
}

// exportAt exports a scenario into a new folder beside it, and returns that with all that was printed and written.
func exportAt(t *testing.T, path, reader string) (out, text string) {
	t.Helper()
	out = filepath.Join(filepath.Dir(path), "out")
	if err := os.RemoveAll(out); err != nil {
		t.Fatal(err)
	}
	text = run("export", path, "--clearance", reader, "--out", out)
	files, err := os.ReadDir(out)
	if err != nil {
		t.Fatal(text, err)
	}
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(out, file.Name()))
		if err != nil {
			t.Fatal(err)
		}
		text += file.Name() + "\n" + string(content)
	}
	return out, text
}

// fileNames matches places, since an export has its own folder and need not keep a bundle's format.
var fileNames = regexp.MustCompile(`[\w/-]*/(p|scenario)[\w.-]*(:\d+)*`)

func TestAnExportOfABundleHoldsNoSecretAndAnswersAlike(t *testing.T) {
	folder := t.TempDir()
	eachSeed(t, 30, func(r random) {
		b := r.stixBundle()
		_, plain := exportAt(t, b.withoutSecrets().save(t, folder), b.reader)
		out, files := exportAt(t, b.save(t, folder), b.reader)
		if diff := cmp.Diff(plain, files); diff != "" || strings.Contains(files, "secret") {
			t.Errorf("%v is exported as %s (-without secrets +with):\n%s", b, files, diff)
		}
		answersIn := func(folder string) string {
			answers := answersAboutCells(filepath.Join(folder, "scenario.yaml"), b.reader, "csv")
			return fileNames.ReplaceAllString(answers, "")
		}
		if diff := cmp.Diff(answersIn(folder), answersIn(out)); diff != "" {
			t.Errorf("%v (-original +export):\n%s", b, diff)
		}
	})
}
