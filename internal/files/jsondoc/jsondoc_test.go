package jsondoc

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"credence/internal/base/diag"
)

func describe(into *[]string) Visit {
	return func(o *Object) error {
		for leaf := range o.Leaves {
			*into = append(*into, fmt.Sprintf("%s %s %s @%d", leaf.Name, o.Path(leaf), leaf.Value, leaf.Offset))
		}
		return nil
	}
}

func leavesOf(t testing.TB, content string) (string, error) {
	source, err := Decode("x.json", []byte(content))
	if err != nil {
		return "", err
	}
	var leaves []string
	err = Objects(t.Context(), source, describe(&leaves))
	return strings.Join(leaves, "; "), err
}

func TestObjectsAreFlattened(t *testing.T) {
	for content, want := range map[string]string{
		``:                                      ``,
		`[ ]`:                                   ``,
		`[{"a": {"b": [1, {"c": null}]}}]`:      `a.b a.b.[0] 1 @14; a.b.c a.b.[1].c null @23`,
		"{\"a\":true}\r\n\r\n{\"a\":1.5E1}":     `a a true @5; a a 15 @19`,
		`{"a":9223372036854775807,"b":"7"}`:     `a a 9223372036854775807 @5; b b "7" @29`,
		`{"e\u0301":"e\u0301","x":[],"y":{}}`:   `é é é @11`,
		"\xef\xbb\xbf{\"a\":-0.5}":              `a a -0.5 @5`,
		"{\x00\"\x00a\x00\"\x00:\x001\x00}\x00": `a a 1 @5`,
	} {
		if got, err := leavesOf(t, content); got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestFaultsHavePlaces(t *testing.T) {
	for content, want := range map[string]string{
		"{\"a\":1,\n\"a\":2}":              "2:1: this name stands twice",
		`{"a":"\ud800x12345"}`:             "1:7: this is not valid JSON",
		"{\"a\":\"caf\xe9\"}":              "1:10: this file mixes UTF-8",
		`[{"a":1},2]`:                      "1:10: an object in braces must stand here",
		`[{"a":1}] x`:                      "1:11: this follows the end",
		`{"a":1},{"a":2}`:                  "1:8: this is not valid JSON",
		`{"a":1,}`:                         "this is not valid JSON",
		`{1:1}`:                            "1:2: this is not valid JSON",
		"[{\"a\":1}\n":                     "1:9: the JSON ends too early",
		`{"a":` + strings.Repeat("[", 999): "1:105: this is nested more than 100 deep",
		`{"` + strings.Repeat("n", 1025) + `":1}`:           "1:2: this name, with those",
		`{"a":[` + strings.Repeat("0,", MostValues) + `0]}`: "1:1: this object holds more",
	} {
		if _, err := leavesOf(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v; want %q", content, err, want)
		}
	}
}

func TestWithinReadsOneMember(t *testing.T) {
	source := &diag.Source{Text: `{"a":1,"items":[{"b":2},{"items":[3]}],"z":4}`}
	var leaves []string
	outer, err := Within(t.Context(), source, "items", describe(&leaves))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(leaves, "; "), "b b 2 @21; items items.[0] 3 @34"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if outer.Member("z").Value.String() != "4" || outer.Member("items").Kind != List || outer.Member("b") != nil {
		t.Errorf("the outer object is %+v", outer)
	}
}

func FuzzObjects(f *testing.F) {
	f.Add(`[{"a": {"b": [1, {"c": null}], "\u00e9": -1.5e3}}, {}]`)
	f.Add("{\"objects\":[{\"a\":true}]}\n{\"a\":\"\\ud83d\\ude00\"}")
	f.Fuzz(func(t *testing.T, text string) {
		source := &diag.Source{Name: "x.json", Text: text}
		err := Objects(t.Context(), source, describe(new([]string)))
		if err == nil && strings.HasPrefix(text, "[") && !json.Valid([]byte(text)) {
			t.Error("invalid JSON was read")
		}
		_, within := Within(t.Context(), source, "objects", describe(new([]string)))
		if within == nil && !json.Valid([]byte(text)) {
			t.Error("invalid JSON was read")
		}
		for _, err := range []error{err, within} {
			if err != nil && diag.From(err).Line == 0 {
				t.Errorf("%v has no place", err)
			}
		}
	})
}

func BenchmarkObjects(b *testing.B) {
	const line = `{"id": 123456, "name": "Ann Example", "home": {"town": "Oslo"}, "tags": ["a", "b"]}` + "\n"
	source := &diag.Source{Text: strings.Repeat(line, 10_000)}
	b.SetBytes(int64(len(source.Text)))
	for b.Loop() {
		if err := Objects(b.Context(), source, func(*Object) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
}
