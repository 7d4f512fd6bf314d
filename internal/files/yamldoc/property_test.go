package yamldoc

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gopkg.in/yaml.v3"
)

// author writes random YAML in all styles, with anchors, aliases, merge keys and numbered comments.
type author struct {
	*rand.Rand
	serial            int
	anchors, mappings []string
}

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) name(prefix string) string {
	a.serial++
	return fmt.Sprint(prefix, a.serial)
}

// lineEnd ends a line, perhaps with comments and blank lines.
func (a *author) lineEnd(margin string) string {
	return a.pick("", "", " ", a.name("  # note")) + "\n" + a.pick("", "", "", "\n", margin+a.name("# note")+"\n")
}

func (a *author) scalar() string {
	return a.pick("1", "true", "~", "é b", "a#b", `"q\" # r"`, "'it''s'", "!!str 5", `""`, "'x\n         y'")
}

// anchored perhaps puts an anchor before what write gives, which says whether that is a mapping.
func (a *author) anchored(write func() (string, bool)) string {
	text, isMapping := write()
	if a.IntN(3) > 0 {
		return text
	}
	name := a.name("a")
	a.anchors = append(a.anchors, name)
	if isMapping {
		a.mappings = append(a.mappings, name)
	}
	return " &" + name + text
}

// keys returns the keys of a mapping. A merge key comes with its value.
func (a *author) keys() (keys []string) {
	for _, i := range a.Perm(5)[:1+a.IntN(3)] {
		keys = append(keys, []string{"k:", "l:", "'m':", "nn :", "o:"}[i])
	}
	if len(a.mappings) > 0 && a.IntN(2) == 0 {
		one, other := a.pick(a.mappings...), a.pick(a.mappings...)
		keys = slices.Insert(keys, a.IntN(len(keys)+1), a.pick("<<: *"+one, "<<: [*"+one+", *"+other+"]"))
	}
	return keys
}

func (a *author) flow(depth int, margin string) string {
	if len(a.anchors) > 0 && a.IntN(5) == 0 {
		return " *" + a.pick(a.anchors...)
	}
	return a.anchored(func() (string, bool) {
		gap := func() string { return a.pick("", "", a.lineEnd(margin)+margin) }
		var members []string
		kind := a.IntN(3)
		switch {
		case kind == 0 || depth <= 0:
			return " " + a.scalar(), false
		case kind == 1:
			for range a.IntN(4) {
				members = append(members, gap()+a.pick("", "", "", " k:")+a.flow(depth-1, margin))
			}
			return " [" + strings.Join(members, ",") + gap() + "]", false
		}
		for _, key := range a.keys() {
			if key[0] != '<' && a.IntN(8) > 0 {
				key += a.flow(depth-1, margin)
			} else {
				key += " "
			}
			members = append(members, gap()+key)
		}
		return " {" + strings.Join(members, ", ") + a.pick("", ",") + gap() + "}", true
	})
}

// block writes what follows a colon or a dash.
func (a *author) block(depth int, margin string, isItem bool) string {
	inner := margin + a.pick("  ", "    ")
	kind := a.IntN(8)
	switch {
	case kind == 0:
		return a.lineEnd(margin)
	case kind == 1:
		return a.anchored(func() (string, bool) {
			header := a.pick(" |", " |-", " >", " |+") + a.pick("", a.name(" # note"))
			return header + "\n" + inner + "p. # text\n\n" + inner + "q.\n" + a.pick("", "\n"), false
		})
	case kind < 4 || depth <= 0:
		return a.flow(depth, inner) + a.lineEnd(margin)
	case kind == 4 && isItem:
		return " " + strings.TrimLeft(a.entries(depth, margin+"  "), " ")
	case kind < 6:
		return a.anchored(func() (string, bool) { return a.lineEnd(inner) + a.entries(depth, inner), true })
	}
	if !isItem {
		inner = a.pick(inner, margin)
	}
	return a.anchored(func() (string, bool) {
		text := a.lineEnd(inner)
		for range 1 + a.IntN(3) {
			text += inner + "-" + a.block(depth-1, inner, true)
		}
		return text, false
	})
}

func (a *author) entries(depth int, margin string) (text string) {
	for _, key := range a.keys() {
		if key[0] == '<' {
			text += margin + key + a.lineEnd(margin)
		} else {
			text += margin + key + a.block(depth-1, margin, false)
		}
	}
	return text
}

func (a *author) document() string {
	text := a.pick("", "---\n", "# note0\n%YAML 1.1\n---\n") + a.entries(4, a.pick("", "", "  "))
	text = a.pick(text, text, text+"...\n", strings.TrimRight(text, "\n"))
	return strings.ReplaceAll(text, "\n", a.pick("\n", "\n", "\r\n"))
}

// change makes one random change below a path, both through the editor and in the data that it returns.
func (a *author) change(t *testing.T, editor *Editor, path Path, data any) any {
	descends := len(path) == 0 || a.IntN(4) > 0
	if mapping, is := data.(map[string]any); is && descends {
		key := a.pick(append(slices.Sorted(maps.Keys(mapping)), "new")...)
		mapping[key] = a.change(t, editor, path.Key(key), mapping[key])
		return mapping
	}
	if list, is := data.([]any); is && descends && len(list) > 0 {
		at := a.IntN(len(list))
		if a.IntN(3) == 0 {
			editor.Remove(path, func(i int) bool { return i == at })
			return slices.Delete(list, at, at+1)
		}
		list[at] = a.change(t, editor, path.Item(at), list[at])
		return list
	}
	value := a.pick("7", "x, y", `"p.\n\nr.\n"`, `"p.\nr."`, "[]", "[1]", "[x, 1, true, 4]", "{k: 1}", "{z: [1], l: 2}",
		"- k: 1\n  z: 2\n- 3", "k:\n  - 1\no: '5'")
	editor.Set(path, fresh(t, value))
	return meaning(t, value)
}

// meaning is what the library itself makes of text.
func meaning(t *testing.T, text string) (data any) {
	if err := yaml.Unmarshal([]byte(text), &data); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return data
}

func TestEditsMeanWhatWasAskedAndKeepEveryComment(t *testing.T) {
	notes := regexp.MustCompile(`# note\d+`)
	for seed := range uint64(1500) {
		a := &author{Rand: rand.New(rand.NewPCG(seed, 1))}
		before := a.document()
		editor := parsed(t, before).Edit()
		want := meaning(t, before)
		if text, err := editor.Text(); text != before {
			t.Fatalf("seed %d: no change gives %v and\n%s\nfrom\n%s", seed, err, text, before)
		}
		for range 1 + a.IntN(3) {
			want = a.change(t, editor, nil, want)
		}
		after, err := editor.Text()
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, before)
		}
		difference := cmp.Diff(want, meaning(t, after)) +
			cmp.Diff(notes.FindAllString(before, -1), notes.FindAllString(after, -1))
		if strings.Contains(before, "\r\n") && strings.Count(after, "\n") != strings.Count(after, "\r\n") {
			difference += "a line ends without CR"
		}
		if difference != "" {
			t.Fatalf("seed %d: %s\n%s\nfrom\n%s", seed, difference, after, before)
		}
	}
}
