package properties

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// Facts that no rule mentions stay out of the graph. A rule that mentions them and never fires puts them in.
func TestIdleFactsPartitionAndStepAsOthersDo(t *testing.T) {
	eachSeed(t, 200, func(r random) {
		d := r.database()
		text, reader := d.yaml(), r.reader(d.order)
		for range r.IntN(12) {
			cell := fmt.Sprintf("%[1]s[idle(%[2]s : a -%[1]s-> v)]", r.pick(reader, r.reader(d.order)), r.constant())
			text += "  " + r.pick(cell, "idle("+r.constant()+")", "idle") + ".\n"
		}
		const mention = "  unmet(X) :- unmet(X), idle(X), idle, L[idle(X : a -C-> v)].\n"
		got, want := layering(t, text, reader), layering(t, text+mention, reader)
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngot\n%s\nwant\n%s", text, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	})
}

// layering describes a reader's partitions and steps, and nothing if they are refused.
func layering(t *testing.T, text, reader string) (lines []string) {
	t.Helper()
	stepper, err := modelAt(t, load(t, text), reader).Stepper(t.Context())
	if err != nil {
		return nil
	}
	for n := range stepper.Partitions().Len() {
		lines = append(lines, fmt.Sprint(stepper.Partitions().Clauses(n+1)))
	}
	for {
		step, err := stepper.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if step == nil {
			return lines
		}
		lines = append(lines, fmt.Sprint(*step, stepper.Fired(1000), stepper.Overturned()))
	}
}
