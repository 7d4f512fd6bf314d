package scenario_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"credence/internal/emit/export"
	"credence/internal/files/scenario"
	"credence/internal/review/testrun"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// validator returns a check of a scenario's text against the schema.
func validator(t *testing.T) func(text []byte) error {
	compiler := jsonschema.NewCompiler()
	document := must(jsonschema.UnmarshalJSON(bytes.NewReader(must(scenario.Schema()))))
	if err := compiler.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema := must(compiler.Compile("schema.json"))
	return func(text []byte) error {
		var root yaml.Node
		var instance any
		if err := yaml.Unmarshal(text, &root); err != nil {
			t.Fatal(err)
		}
		asJSON(&root)
		if err := root.Decode(&instance); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(instance)
	}
}

// asJSON makes text of keys and dates, as an editor does.
func asJSON(n *yaml.Node) {
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 && child.Tag != "!!merge" || child.Tag == "!!timestamp" {
			child.Tag = "!!str"
		}
		asJSON(child)
	}
}

func TestEveryScenarioAndExportFitsTheSchema(t *testing.T) {
	validate := validator(t)
	check := func(name, path string) {
		if err := validate(must(os.ReadFile(path))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	exports := 0
	for _, folder := range []string{"bundled", "testdata", "testdata/*"} {
		for _, path := range must(filepath.Glob("../../../scenarios/" + folder + "/*.yaml")) {
			check(path, path)
			s, err := scenario.Load(t.Context(), path)
			if err != nil {
				continue // some are there to be refused
			}
			if clearance, err := s.Clearance(""); err == nil {
				out := t.TempDir()
				must(export.Write(s, clearance, out))
				check("the export of "+path, filepath.Join(out, scenario.ExportName))
				exports++
			}
		}
	}
	if exports < 30 {
		t.Errorf("only %d exports were checked", exports)
	}
}

func TestTheSchemaAndTheLoaderAgreeOnForm(t *testing.T) {
	validate := validator(t)
	const plain, labelled = "data: {file: t.csv, predicate: p, ", "data: {file: t.csv, relation: r, "
	const bundle = "levels: [u]\ndata: {file: b.json, relation: r, "
	const view = "levels: [u]\nclauses: 'u[r(k : a -u-> v)].'\ntests: {view: r, "
	for isRight, texts := range map[bool][]string{
		true: {
			"version: 1", "version: '1.0'", "name: 7", "levels:", "levels: TLP", "levels: [no, 1]", "levels: [null, u]",
			"levels: {u: , s: u}", "include: p.dl", "include: [p.dl]", "clauses: [p., q.]", "databases: {d: }",
			"tests:", "data: []", "tests: {query: p, expect: no}", "tests: {error: syntax}",
			plain + "header: no, skip: 0, separator: Comma, decimal: '.'}", "data: {file: t.csv, predicate: été}",
			"levels: [u]\n" + labelled + "key: k, level: l, types: {k: text}}",
			bundle + "stix: true}", bundle + "stix: yes, key: id, unmarked: u}",
			view + "mode: opt, rows: [{key: k, cells: [{attribute: a, value: v}]}]}",
		},
		false: {
			"{}", "[a]", "clause: p.", "version: 2", "name: [a]", "levels: nato", "levels: [u, u]", "levels: [[u]]",
			"include: {a: b}", "include: ['']", "include: [[p.dl]]", "aliases: [a]", "keys: {r: [a]}",
			"clauses: {p: q}",
			"policy: mine", "databases: {D: p.}", "databases: {global: p.}", "databases: [p.]",
			"compartments: {a: {b: c}}",
			"data: t.csv", "data: {predicate: p}", "data: {file: t.csv}", "data: {file: t.csv, predicate: P}",
			plain + "relation: r}", plain + "key: k}", plain + "skip: -1}", plain + "header: maybe}",
			plain + "separator: x}", plain + "decimal: tab}", plain + "types: {k: date}}", plain + "sep: ','}",
			labelled + "key: k}", labelled + "level: l}", labelled + "key: k, level: l, database: d}",
			"tests: {name: a}", "tests: {query: p, view: r}", "tests: {query: p, rows: 1}", "tests: {error: oops}",
			"tests: {query: p, expect: true, mode: opt}", "tests: {query: p, expect: 3}", "tests: {partitions: x}",
			"tests: {findings: {leak: 1}}", "tests: {query: p, expected: true}",
			bundle + "stix: false}", bundle + "stix: true, level: l}", bundle + "stix: true, key: name}",
			plain + "stix: true}", labelled + "key: k, level: l, unmarked: u}",
			view + "rows: [{id: k}]}", view + "rows: [{cells: [{name: a}]}]}",
		},
	} {
		for _, text := range texts {
			files := memory{"a.yaml": text, "t.csv": "k,l\na,u\n", "p.dl": "p.", "b.json": `{"type": "bundle"}`}
			ctx := scenario.WithSource(t.Context(), files)
			if _, err := testrun.File(ctx, "a.yaml", testrun.Options{}); (err == nil) != isRight {
				t.Errorf("%q: the loader gives %v", text, err)
			}
			if err := validate([]byte(text)); (err == nil) != isRight {
				t.Errorf("%q: the schema gives %v", text, err)
			}
		}
	}
}
