package scenarios_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"credence/scenarios"
)

// update runs an update on a file with some content, and returns what the file holds afterwards.
func update(t *testing.T, content string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	_, refusal := scenarios.RunTests(t.Context(), path, scenarios.TestOptions{Update: true})
	after, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(after), refusal
}

func TestAnUpdateKeepsTheEncoding(t *testing.T) {
	const text = "# café\r\nclauses: p(a).\r\ntests:\r\n- query: p(X)\r\n  expect:\r\n  - X: old\r\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		before, _ := e.NewEncoder().String(text)
		want, _ := e.NewEncoder().String(strings.Replace(text, "old", "a", 1))
		if got, err := update(t, before); got != want || err != nil {
			t.Errorf("%v gives %q, %v", e, got, err)
		}
	}
}

func TestAnUpdateThatTheEncodingCannotHoldLeavesTheFile(t *testing.T) {
	const before = "# caf\xe9\nclauses: \"p(\\\"\\u0416\\\").\"\ntests: [{query: p(X)}]\n"
	if got, err := update(t, before); got != before || err == nil || !strings.Contains(err.Error(), "UTF-8") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAnUpdateWritesAwkwardValuesSoThatTheyReadBack(t *testing.T) {
	const clauses = `clauses: |
  p("1"). p(1). p(-2.5). p("null"). p(null). p("yes"). p("<<"). p("“a”"). p("a: b"). p("").
  p("# c"). p("x\ny"). p("*z").
`
	for _, test := range []string{"tests: [{query: p(X)}]", "tests:\n- query: p(X)\n  expect:\n  - X: 0\n"} {
		once, err := update(t, clauses+test)
		if twice, _ := update(t, once); err != nil || once == clauses+test || twice != once {
			t.Errorf("got %v and\n%s\nthen\n%s", err, once, twice)
		}
	}
}

func TestSaveDoesNotOverwriteAnEditMadeSinceLoading(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.yaml")
	s, err := scenarios.Parse(t.Context(), path, []byte("databases: {d: p.}"))
	if err == nil {
		err = os.WriteFile(path, []byte("databases: {d: p. q.}"), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	state, _ := s.System()
	if err := s.Save(state, path); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
}
