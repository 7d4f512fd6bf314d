package belief

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/levels"
)

func TestAFiledFrontierAgreesWithComparingEveryPair(t *testing.T) {
	spec := levels.Chain("u", "s")
	for i := range 40 {
		spec.Compartments = append(spec.Compartments, fmt.Sprint("c", i))
	}
	spec.CompartmentSteps = []levels.Step{{Low: "c0", High: "c1"}, {Low: "c0", High: "c2"}, {Low: "c2", High: "c3"}}
	order, err := levels.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	shapes := []string{"s{%s|%s|%s}", "u{%s,%s|%s}", "s{(%s&%s)|%s}", "u{%s,%s,%s}", "s{%s,%s|%s}", "u{%s|%s|%s}"}
	name := func() string { return spec.Compartments[random.IntN(len(spec.Compartments))] }
	for _, facing := range []direction{upwards, downwards} {
		labels, f := program.NewLabels(order, value.NewSymbols()), newFrontier(facing)
		var classes []value.ID
		for i := range 600 {
			label, err := order.Parse(fmt.Sprintf(shapes[i%len(shapes)], name(), name(), name()))
			if err != nil {
				t.Fatal(err)
			}
			classes = append(classes, labels.ID(label))
			f.add(classes[i], labels)
		}
		if f.holding == nil {
			t.Fatal("the frontier is too small to be filed")
		}
		for _, class := range classes {
			passed := slices.ContainsFunc(classes, func(other value.ID) bool {
				if facing == upwards {
					return labels.Above(other, class)
				}
				return labels.Above(class, other)
			})
			if f.has(class) == passed {
				t.Errorf("facing upwards: %t; %s is passed: %t", facing, labelOf(labels, class), passed)
			}
		}
	}
}
