package scenarios

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/yamldoc"
	"credence/internal/review/audit"
)

// testCase is an entry of a scenario's tests.
type testCase struct {
	node   *yaml.Node
	path   yamldoc.Path
	name   string
	asks   string // one of the keys of testKinds, or empty for a test that only expects a refusal
	fields map[string]*yaml.Node
}

// testKinds gives, for each thing that a test can ask, the keys that hold what it expects and
// then those that only adjust the question.
var testKinds = map[string]struct{ expects, settings []string }{
	"query":      {[]string{"expect"}, nil},
	"view":       {[]string{"rows"}, []string{"mode"}},
	"partitions": {[]string{"partitions"}, nil},
	"trace":      {[]string{"trace"}, []string{"unpartitioned"}},
	"tx":         {[]string{"expect", "inserted", "deleted", "result"}, []string{"policy"}},
	"findings":   {[]string{"findings"}, nil},
}

var testKeys = []string{"name", "clearance", "error", "query", "view", "partitions", "trace", "tx", "findings",
	"expect", "rows", "inserted", "deleted", "result", "mode", "unpartitioned", "policy"}

func (f *file) readTest(number int, n *yaml.Node) *testCase {
	t := &testCase{node: n, fields: f.Fields(n, "a test", testKeys...)}
	t.path = yamldoc.Path{}.Key("tests").Item(number - 1)
	t.name = cmp.Or(f.Text(t.fields["name"], "a test's name"), "test "+strconv.Itoa(number))
	for _, key := range testKeys {
		if _, asks := testKinds[key]; asks && t.fields[key] != nil {
			if t.asks != "" {
				f.Fail(t.fields[key], diag.Scenario, "a test asks one thing, and this one has both %s and %s; make it two tests", t.asks, key)
			}
			t.asks = key
		}
	}
	if t.asks == "" && t.fields["error"] == nil {
		f.Fail(n, diag.Scenario, "the test %q asks nothing; give it one of query, view, partitions, trace, tx and findings", t.name)
	}
	kind := testKinds[t.asks]
	for _, key := range testKeys[slices.Index(testKeys, "expect"):] {
		if t.fields[key] != nil && !slices.Contains(kind.expects, key) && !slices.Contains(kind.settings, key) {
			f.Fail(t.fields[key], diag.Scenario, "%s would have no effect in the test %q; remove it%s", key, t.name, misplaced[key])
		}
	}
	f.choice(t.fields["error"], "code", diag.Refusals())
	for _, entry := range f.Entries(t.fields["findings"], "findings") {
		f.choice(entry.Key, "finding", append(audit.Codes(), diag.Refusals()...))
	}
	return t
}

var misplaced = map[string]string{"mode": ", and write the mode in the goal, as in << cau", "expect": ", or use rows for a view"}

// expectsSomething reports whether t could fail.
func (t *testCase) expectsSomething() bool {
	return t.fields["error"] != nil || slices.ContainsFunc(testKinds[t.asks].expects, func(key string) bool {
		return !yamldoc.IsNull(t.fields[key]) && (key != "findings" || len(t.fields[key].Content) > 0)
	})
}

// value reads a constant. It is a number only if it is unquoted and spelled as the language spells one.
func (f *file) value(n *yaml.Node) value.Value {
	text := f.Name(n, "a value")
	if n = yamldoc.Resolve(n); yamldoc.IsNull(n) {
		return value.Value{}
	}
	digits := strings.TrimPrefix(text, "-")
	if padded := len(digits) > 1 && digits[0] == '0' && digits[1] != '.'; (n.Tag == "!!int" || n.Tag == "!!float") && !padded && !strings.Contains(text, "_") {
		if number, isNumber := value.ParseNumber(text); isNumber {
			return number
		}
	}
	return value.Text(text)
}

func valueNode(v value.Value) *yaml.Node {
	if text, isText := v.Text(); isText {
		return yamldoc.String(text)
	}
	return yamldoc.Plain(v.Plain())
}
