package belief_test

import (
	"context"
	"fmt"
	"log"

	"credence/belief"
	"credence/scenarios"
)

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func Example() {
	ctx := context.Background()
	s := must(scenarios.Load(ctx, "mission"))
	view := must(must(s.Model(ctx, must(s.Clearance("s")))).View(ctx, "mission", belief.Cautious))
	for i := range view.Len() {
		objective := view.Row(i).Cells[1]
		fmt.Println(view.Key(i), objective.Value, "from", objective.From, "overrides:", objective.Overrides)
	}
	// Output:
	// atlantis diplomacy from c overrides: false
	// phantom spying from s overrides: true
	// voyager spying from s overrides: true
}
