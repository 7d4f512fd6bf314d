package yamldoc

import (
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
)

func parsed(t testing.TB, text string) *Document {
	t.Helper()
	d, err := Parse(&diag.Source{Name: "f.yaml", Text: text})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return d
}

// fresh returns the nodes of text as if they had been built.
func fresh(t testing.TB, text string) *yaml.Node {
	var unplace func(n *yaml.Node)
	unplace = func(n *yaml.Node) {
		n.Line, n.Column = 0, 0
		for _, child := range n.Content {
			unplace(child)
		}
	}
	root := parsed(t, text).Root
	unplace(root)
	return root
}

func TestSetChangesOnlyWhatMustChange(t *testing.T) {
	for _, c := range []struct{ name, before, path, value, after string }{
		{"spacing", "a:   1   # c\nb:  2", "a", "3", "a:   3   # c\nb:  2"},
		{"quotes", "a: 'x'", "a", "z", "a: 'z'"},
		{"markers", "%YAML 1.2\n--- # c\na: 1\n...\n", "b", "2", "%YAML 1.2\n--- # c\na: 1\nb: 2\n...\n"},
		{"CRLF", "a:\r\n    - 1 # c\r\n", "a", "[1, 2]", "a:\r\n    - 1 # c\r\n    - 2\r\n"},
		{"indentation", "a:\n    b: # c\n", "a b", "- 1", "a:\n    b: # c\n        - 1\n"},
		{"a flow list", "a: [1] # c\nb: 2", "a", "- 1\n- 2", "a: [1, 2] # c\nb: 2"},
		{"a shorter one", "a: [1, 2, 3]", "a", "[1]", "a: [1]"},
		{"one over lines", "a: [\n  1 # c\n]", "a", "[1, 2]", "a: [\n  1, # c\n  2\n]"},
		{"an emptied list", "a: # c\n  # d\n  - 1 # e\n", "a", "[]", "a: [] # c\n  # d\n# e\n"},
		{"a pair in a list", "a: [X: 1]", "a", "[{X: 2}]", "a: [X: 2]"},
		{"a key alone", "{a, b: }", "a", "1", "{a: 1, b: }"},
		{"a fault elsewhere", "a: 1\nb: {k: 1, k: 2, <<: {j: 3}}", "a", "2", "a: 2\nb: {k: 1, k: 2, <<: {j: 3}}"},
		{"JSON", `{"a": 1}`, "b", "[x]", `{"a": 1, "b": ["x"]}`},
		{"escapes in JSON", `{"a": 1}`, "a", `"\0\e\x7F\N\\0\n😀"`, `{"a": "\u0000\u001B\u007F\u0085\\0\n😀"}`},
		{"an anchor", "a: &x [1]\nb: *x # c", "a", "[2]", "a: &x [2]\nb: [1] # c"},
		{"an alias", "a: &x {k: 1}\nb: *x", "b k", "2", "a: &x {k: 1}\nb: {k: 2}"},
		{"a merge's source", "a: &x {k: 1}\nb: {<<: *x}", "a k", "2", "a: &x {k: 2}\nb: {<<: *x, k: 1}"},
		{"a merged key", "a: &x {k: 1}\nb: {<<: *x}", "b k", "2", "a: &x {k: 1}\nb: {<<: *x, k: 2}"},
		{"a key for a source", "a: &x {k: 1}\nb: {<<: *x, j: 1}", "a n", "2", "a: &x {k: 1, n: 2}\nb: {j: 1, k: 1}"},
		{"a literal", "a: | # c\n     x\n  \n     y\n", "a", `"x\n\nz\n"`, "a: | # c\n     x\n  \n     z\n"},
		{"a new literal", "a: x # c\n  # d\n", "a", `"x\ny\n"`, "a: | # c\n   x\n   y\n  # d\n"},
		{"a literal at the end", "a: |\n  x", "b", "1", "a: |-\n  x\nb: 1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var path Path
			for key := range strings.FieldsSeq(c.path) {
				path = path.Key(key)
			}
			editor := parsed(t, c.before).Edit()
			editor.Set(path, fresh(t, c.value))
			if got, err := editor.Text(); got != c.after || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, c.after)
			}
		})
	}
}

func TestRemoveKeepsCommentsAndWhatAliasesMean(t *testing.T) {
	editor := parsed(t, "a:\n  - &x 1 # c\n  - 2\nb: *x\n").Edit()
	editor.Remove(Path{}.Key("a"), func(i int) bool { return i == 0 })
	if got, err := editor.Text(); got != "a:\n  # c\n  - 2\nb: 1\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTextRefusesWhatWouldReadDifferently(t *testing.T) {
	editor := parsed(t, "a: 1").Edit()
	editor.Set(Path{}.Key("b"), &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: "\xff"})
	if text, err := editor.Text(); err == nil {
		t.Errorf("got %q", text)
	}
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"# *no\na: '*no'\nb: &nod 1\nc: [*nod, *no]\nd: &no 1": "f.yaml:4:11: no anchor &no",
		"%YAML 1.2\n---\na: *x":                                "f.yaml:3:4: no anchor &x",
		"# c\n%YAML 2.0\n---\na: 1":                            "f.yaml:2:1: this version of YAML",
		"a: 1\nb: \f":                                          "f.yaml:2:4: YAML allows no control",
	} {
		_, err := Parse(&diag.Source{Name: "f.yaml", Text: text})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}
