package properties

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// property is a clause for a set-valued method of an object. It gives a constant, the object
// itself, or the values of a method of the object or of another.
type property struct {
	object, method string
	value          string // or else
	of, reads      string
}

func (p property) String() string {
	if p.value != "" {
		return fmt.Sprintf("%s[%s ->> %s].", p.object, p.method, p.value)
	}
	return fmt.Sprintf("%s[%s ->> V] :- %s[%s ->> V].", p.object, p.method, p.of, p.reads)
}

type hierarchy struct {
	objects      []string
	parents      map[string][]string
	withdrawn    map[[3]string]bool // child, method, parent
	reintroduced map[[2]string]string
	properties   []property
	lines        []string
}

var methods = []string{"m", "n", "r"}

// source is ∇, by recursion on the definition.
func (h *hierarchy) source(object, method string) string {
	if slices.ContainsFunc(h.properties, func(p property) bool { return p.object == object && p.method == method }) {
		return object
	}
	if ancestor := h.reintroduced[[2]string{object, method}]; ancestor != "" {
		return h.source(ancestor, method)
	}
	if offers := h.offers(object, method); len(offers) == 1 {
		return offers[0]
	}
	return ""
}

func (h *hierarchy) offers(object, method string) (sources []string) {
	for _, parent := range h.parents[object] {
		source := h.source(parent, method)
		if source != "" && !h.withdrawn[[3]string{object, method, parent}] && !slices.Contains(sources, source) {
			sources = append(sources, source)
		}
	}
	return sources
}

// values copies each clause into its heirs, and runs the copies to their fixpoint.
func (h *hierarchy) values() map[[3]string]bool {
	values := map[[3]string]bool{}
	for size := -1; size < len(values); {
		size = len(values)
		for _, heir := range h.objects {
			for _, p := range h.properties {
				switched := bindings{p.object: heir}
				if h.source(heir, p.method) != p.object {
					continue
				}
				if p.value != "" {
					values[[3]string{heir, p.method, switched.term(p.value)}] = true
				}
				for known := range maps.Clone(values) {
					if known[0] == switched.term(p.of) && known[1] == p.reads {
						values[[3]string{heir, p.method, known[2]}] = true
					}
				}
			}
		}
	}
	return values
}

func (r random) hierarchy() *hierarchy {
	h := &hierarchy{
		parents:      map[string][]string{},
		withdrawn:    map[[3]string]bool{},
		reintroduced: map[[2]string]string{},
	}
	for i := range 3 + r.IntN(6) {
		object := fmt.Sprint("o", i)
		h.parents[object] = shuffled(r, h.objects)[:min(i, 1+r.IntN(3))]
		h.lines = append(h.lines, object+"[].")
		h.objects = append(h.objects, object)
		for _, parent := range h.parents[object] {
			h.lines = append(h.lines, object+" : "+parent+".")
			method := r.pick(methods...)
			if r.chance(25) {
				h.withdrawn[[3]string{object, method, parent}] = true
				spelling := r.pick("%s[%s/0->> <| %s].", "%[3]s[%[2]s/0->> |> %[1]s].", "%s[%s/0=>> <| %s].")
				h.lines = append(h.lines, fmt.Sprintf(spelling, object, method, parent))
			}
		}
	}
	for range 3 + r.IntN(7) {
		p := property{object: r.pick(h.objects[:1+r.IntN(len(h.objects))]...), method: r.pick(methods...)}
		if r.chance(55) {
			p.value = r.pick("1", "2", "3", p.object, r.pick(h.objects...))
		} else {
			p.of = r.pick(p.object, p.object, r.pick(h.objects...))
			p.reads = r.pick(methods...)
		}
		h.properties = append(h.properties, p)
		h.lines = append(h.lines, p.String())
	}
	for _, object := range h.objects[1:] {
		parent := r.pick(h.parents[object]...)
		method := r.pick(methods...)
		ancestor := r.pick(append(slices.Clone(h.parents[parent]), parent)...)
		if r.chance(20) && h.source(object, method) != object && h.source(ancestor, method) != "" {
			h.reintroduced[[2]string{object, method}] = ancestor
			h.lines = append(h.lines, fmt.Sprintf("%s[%s @ %s/0->>].", object, ancestor, method))
		}
	}
	return h
}

func TestInheritanceFollowsNablaAndCopiesClauses(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 200, func(r random) {
		h := r.hierarchy()
		text := "clauses: " + block("  ", shuffled(r, h.lines))
		s := load(t, text)
		values := h.values()
		conflicts := 0
		m := modelAt(t, s, "")
		for _, method := range methods {
			want := map[string][]string{}
			for _, object := range h.objects {
				if source := h.source(object, method); source != "" {
					want["X[S @ %s/0->>]"] = append(want["X[S @ %s/0->>]"], object+" "+source)
				} else if len(h.offers(object, method)) > 1 {
					conflicts++
				}
				goal := fmt.Sprintf("%s[%s ->> 1]", object, method)
				checkProof(t, m, goal, values[[3]string{object, method, "1"}], text)
			}
			for known := range values {
				if known[1] == method {
					want["X[%s ->> V]"] = append(want["X[%s ->> V]"], known[0]+" "+known[2])
				}
			}
			for _, goal := range []string{"X[S @ %s/0->>]", "X[%s ->> V]"} {
				answers, err := m.Query(t.Context(), fmt.Sprintf(goal, method))
				if err != nil {
					t.Fatal(err, text)
				}
				if diff := cmp.Diff(slices.Sorted(slices.Values(want[goal])), rowsOf(answers)); diff != "" {
					t.Errorf("%s for %s (-want +got):\n%s\n%s", goal, method, diff, text)
				}
			}
		}
		findings, err := s.Check(t.Context())
		if err != nil || len(findings) != conflicts {
			t.Errorf("want %d conflicts, got %v, %v\n%s", conflicts, findings, err, text)
		}
		fast, _ := atomsOf(t, m)
		if _, layered, _ := stepsOf(t, m.Stepper); !slices.Equal(fast, layered) {
			t.Errorf("the trace ends elsewhere:\n%s\n%s", cmp.Diff(fast, layered), text)
		}
		counts["a conflict"] += min(1, conflicts)
		counts["a re-introduction"] += min(1, strings.Count(text, "@"))
	})
	atLeast(t, counts, map[string]int{"a conflict": 40, "a re-introduction": 40})
}
