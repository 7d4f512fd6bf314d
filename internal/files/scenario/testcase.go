package scenario

import (
	"cmp"
	"slices"
	"strconv"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/yamldoc"
)

// Test is an entry of a scenario's tests.
type Test struct {
	Node *yaml.Node
	Path yamldoc.Path
	Name string
	Asks string // one of the keys of testKinds, or empty for a test that only expects a refusal
	Keys map[string]*yaml.Node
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

func (f *File) readTest(number int, n *yaml.Node) *Test {
	known := testKeys.names()
	t := &Test{Node: n, Keys: f.Fields(n, "a test", known...)}
	t.Path = yamldoc.Path{}.Key("tests").Item(number - 1)
	t.Name = cmp.Or(f.Text(t.Keys["name"], "a test's name"), "test "+strconv.Itoa(number))
	for _, key := range known {
		if _, asks := testKinds[key]; asks && t.Keys[key] != nil {
			if t.Asks != "" {
				f.Fail(t.Keys[key], diag.Scenario,
					"a test asks one thing, and this one has both %s and %s; make it two tests", t.Asks, key)
			}
			t.Asks = key
		}
	}
	if t.Asks == "" && t.Keys["error"] == nil {
		f.Fail(n, diag.Scenario,
			"the test %q asks nothing; give it one of query, view, partitions, trace, tx and findings", t.Name)
	}
	kind := testKinds[t.Asks]
	for _, key := range known[slices.Index(known, "expect"):] {
		if t.Keys[key] != nil && !slices.Contains(kind.expects, key) && !slices.Contains(kind.settings, key) {
			f.Fail(t.Keys[key], diag.Scenario,
				"%s would have no effect in the test %q; remove it%s", key, t.Name, misplaced[key])
		}
	}
	f.Choice(t.Keys["error"], "code", diag.Refusals())
	for _, entry := range f.Entries(t.Keys["findings"], "findings") {
		f.Choice(entry.Key, "finding", findingCodes())
	}
	return t
}

var misplaced = map[string]string{
	"mode":   ", and write the mode in the goal, as in << cau",
	"expect": ", or use rows for a view",
}

// ExpectsSomething reports whether t could fail.
func (t *Test) ExpectsSomething() bool {
	return t.Keys["error"] != nil || slices.ContainsFunc(testKinds[t.Asks].expects, func(key string) bool {
		return !yamldoc.IsNull(t.Keys[key]) && (key != "findings" || len(t.Keys[key].Content) > 0)
	})
}

// Expectations lists the keys that can hold what t expects.
func (t *Test) Expectations() []string { return testKinds[t.Asks].expects }
