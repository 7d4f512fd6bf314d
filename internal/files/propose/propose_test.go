package propose

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/internal/files/table"
)

// proposed returns the scenario for JSON, or for a table whose cells are parted by tabs.
func proposed(t *testing.T, content string) string {
	t.Helper()
	if strings.ContainsAny(content[:1], "[{") {
		p, err := ForJSON(t.Context(), "t", &diag.Source{Name: "t.json", Text: content})
		if err != nil {
			t.Fatal(err)
		}
		return string(p.YAML(nil))
	}
	raw, err := table.ReadRaw(t.Context(), table.Spec{Path: "t.tsv", Separator: '\t'}, []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return string(New("t", raw).YAML(nil))
}

// column makes a table of an id and one more column.
func column(header string, cells ...string) string {
	text := "id\t" + header + "\n"
	for i, cell := range cells {
		text += fmt.Sprintf("k%d\t%s\n", i, cell)
	}
	return text
}

func TestSettings(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{column("visibility", "hr", "", "PII"), "compartments: [PII, hr]"},
		{column("visibility", "secret", ""), "syntax: accumulo"},
		{column("visibility", "public", "private"), "levels: [public, private]"},
		{column("visibility", "public", "confidential"), "levels: [public, internal, confidential]"},
		{column("visibility", "10", "2.5km"), "predicate: t"},
		{column("visibility", "good", "poor"), "predicate: t"},
		{"id\tacl\tlevel\na\thr\tl1\n", `"level" could hold labels too`},
		{"id\tacl\ttlp\na\thr\tred\n", `"acl" could hold labels too`},
		{column("cv", "ann.pdf", "bo.pdf"), "predicate: t"},
		{column("tlp", "amber{a|b}", "TLP:RED{c}", "green"), "levels: tlp\ncompartments: [a, b, c]"},
		{column("tlp", "amber:a,b", "red"), "levels: tlp\ncompartments: [a, b]"},
		{column("colour", "red:1", "green:2"), "predicate: t"},
		{column("salary (secret)", "1"), `"salary (secret)": secret`},
		{column("time (s)", "1"), "predicate: t"},
		{column("pressure (high)", "1"), "predicate: t"},
		{column("pay", "1"), "#   labels: {pay: secret}"},
		{"id\tpay\tpay class\na\t1\tsecret\n", "# visibility: cell"},
		{"entity\tattribute\tvalue\tlevel\na\tb\tsecret\tu\n", "attribute: attribute"},
		{"row\tcf\tcq\tcv\tts\tvalue\na\tf\tq\t\t1\tv\n", "attribute: cq"},
		{"row\tcf\tcq\tcv\tvalue\na\tf\t\thr\tv\n", "attribute: cf"},
		{"row\tcf\tcq\tcv\tvalue\na\tf\tq\thr\tv\na\tg\tq\t\tv\n", "several families"},
		{"id\tfield\tvalue\towner\tlevel\na\tb\t1\to\tu\n", "key: id  # what each row is about\n    level"},
		{`[{"tags": ["a"], "userId": 1, "meta": {"securityLabel": "secret"}}]`, "level: meta.securityLabel"},
		{`[{"tags": ["a"], "n": 1, "tlp": "red"}]`, `key: "n"`},
		{`{"id": 1, "pay": {"value": 1, "class": "secret"}}`, "pay.value: pay.class"},
		{`{"id": 1, "level": "u", "pay": {"sum": 1, "label": "s"}}`, "pay.sum: pay.label"},
		{`{"id": 1, "label": ["secret"]}`, "restricts nothing"},
		{`{"a": 1, "tlp": "red"} {"b": 1, "tlp": "red"}`, "left to fill in: key"},
		{`{"id": 1, "tlp": "red"} {"id": 2}`, `left to fill in: the field "tlp" in 1 object`},
		{`{"id": 1, "acl": "hr"} {"id": 2} {"id": 3, "acl": null}`, `the field "acl" in 1 object`},
		{`{"id": 1, "level": "u", "pay": {"sum": 1, "label": "s"}}`, "\n    visibility: cell"},
		{`{"id": 1, "level": "s", "pay": {"sum": 1, "label": "u"}}`, "# visibility: cell"},
		{`{"rows": [{"id": 1, "tlp": "red"}]}`, "save that array alone"},
	} {
		if got := proposed(t, c.content); !strings.Contains(got, c.want) {
			t.Errorf("for\n%s\n%q is missing from\n%s", c.content, c.want, got)
		}
	}
}

func TestOnlyListsAreSplit(t *testing.T) {
	for content, want := range map[string]bool{
		column("skills", "go, sql", "maps"):                          true,
		column("x", "a;b", "c"):                                      true,
		column("x", "go, sql", "sql", "maps, go, sql"):               true,
		column("x", "go, sql", "maps"):                               false,
		column("x", "Doe, Jane", "Roe, Jim", "Cher"):                 false,
		column("x", "Lee, Kim", "Kim, Lee"):                          false,
		column("x", "Paris, France", "France", "Lyon, France"):       false,
		column("x", "1 High St, Leeds", "2 Low St, Leeds, UK"):       false,
		column("x", "1,200", "200", "1"):                             false,
		column("tags", "$1,200", "$5"):                               false,
		column("x", "It rained; we stayed in all day.", "Fine"):      false,
		column("x", "came late; left early", "ok"):                   false,
		column("x", "R&amp;D", "HR"):                                 false,
		column("notes", "yes, maybe", "maybe", "maybe, yes, really"): false,
	} {
		if got := proposed(t, content); strings.Contains(got, "\n    split:") != want {
			t.Errorf("split should be %v for\n%s\n%s", want, content, got)
		}
	}
}

func TestAmpersandsInNames(t *testing.T) {
	for lists, want := range map[string]string{
		"AT&T":              "at&t",
		"AT&T,hr usa|gbr":   "at&t gbr hr usa",
		"Barnes&Noble R&D":  "barnes&noble r&d",
		"atom&nato":         "atom nato",
		"a&b a":             "a b",
		"a&b a|c":           "a b c",
		`"AT&T"|x (a&b)|cc`: "a at&t b cc x",
	} {
		if got := compartmentsIn(strings.Fields(lists)); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: got %q, want %s", lists, got, want)
		}
	}
}

func TestALabelIsFoundAmongManyFields(t *testing.T) {
	var fields strings.Builder
	for i := range 2 * mostFields {
		fmt.Fprintf(&fields, `"f%d": 1, `, i)
	}
	if got := proposed(t, "{"+fields.String()+`"tlp": "red"}`); !strings.Contains(got, "level: tlp") {
		t.Error(got)
	}
}
