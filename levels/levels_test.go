package levels_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"credence/levels"
)

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func Example() {
	spec := levels.Chain("u", "s", "ts")
	spec.Compartments = []string{"nato", "crypto"}
	order := must(levels.New(spec))
	reader, file := must(order.Parse("TS:crypto")), must(order.Parse("s{crypto, nato}"))
	fmt.Println(reader, file, reader.Dominates(file))
	// Output: ts{crypto} s{nato,crypto} false
}

func preset(name string) *levels.Order {
	spec, _ := levels.Preset(name)
	return must(levels.New(spec))
}

func TestSpellings(t *testing.T) {
	for _, c := range [][3]string{
		{"tlp", " TLP:White ", "clear"}, {"tlp", "tlp amber+strict", "amber+strict"},
		{"tlp", "purple", `unknown level "purple"`}, {"tlp", "", "empty"},
		{"selinux", "S2:c7,c0,c3.c6", "s2{c0,c3.c7}"}, {"selinux", "s15{c0.c1023}", "s15{c0.c1023}"},
		{"selinux", "s0{c1,c2}", "s0{c1,c2}"},
		{"selinux", "s1:c5.c2", "backwards"}, {"selinux", "s1:c1024", "unknown compartment"},
		{"selinux", "s1{c1", "closing"}, {"selinux", "s1:", "unknown level"},
		{"selinux", "systemlow", "s0"}, {"selinux", "SystemHigh", "s15{c0.c1023}"},
		{"selinux", "s0-s2:c1", "range, from s0 to s2:c1"}, {"selinux", "s1:c1 - s2:c1.c3", "from s1:c1 to s2:c1.c3"},
		{"selinux", "SystemLow-SystemHigh", "from SystemLow to SystemHigh"}, {"selinux", "s0-s16", "unknown level"},
	} {
		label, err := preset(c[0]).Parse(c[1])
		if err == nil && label.Compact() != c[2] || err != nil && !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q gives %s, %v; want %s", c[1], label.Compact(), err, c[2])
		}
	}
}

func TestAnOrderThatIsNoLattice(t *testing.T) {
	order := must(levels.New(levels.Spec{
		Levels: []string{"x", "y", "a", "b", "bottom"},
		Steps:  []levels.Step{{"a", "x"}, {"b", "x"}, {"a", "y"}, {"b", "y"}, {"bottom", "a"}, {"bottom", "x"}},
	}))
	at := func(name string) levels.Label { return must(order.Label(name)) }
	if _, exists := order.Join(at("a"), at("b")); exists {
		t.Error("a and b have two least upper bounds, so no join")
	}
	if join, _ := order.Join(at("bottom"), at("a")); join != at("a") {
		t.Errorf("bottom and a join in %s", join)
	}
	if _, exists := order.Greatest(); exists || at("x").Dominates(at("y")) || !at("y").Dominates(at("bottom")) {
		t.Error("x and y are incomparable, and both above bottom")
	}
	if below := fmt.Sprint(order.Below(at("x"))); below != "[a b]" {
		t.Errorf("immediately below x lie %s", below)
	}
}

func FuzzParse(f *testing.F) {
	orders := []*levels.Order{preset("tlp"), preset("selinux")}
	for _, seed := range []string{"TLP:AMBER", "s2:c0,c3.c7", "s1{c1, c2}", "white"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, order := range orders {
			label, err := order.Parse(text)
			if err != nil {
				continue
			}
			if must(order.Parse(label.String())) != label || must(order.Parse(label.Compact())) != label {
				t.Errorf("%q is %s, which does not read back", text, label)
			}
		}
	})
}
