package orlog_test

import (
	"context"
	"fmt"
	"log"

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
	birds := must(scenarios.Load(ctx, "tweety"))
	model := must(birds.Model(ctx, must(birds.Clearance(""))))
	for _, object := range must(model.Objects(ctx)).Objects {
		locomotion := must(model.Members(ctx, object))[1]
		fmt.Println(object, locomotion.Status, locomotion.Atoms)
	}
	// Output:
	// bird local [bird[locomotion -> fly]]
	// dodo overriding []
	// jet re-introduced [jet[locomotion -> fly]]
	// kiwi withdrawn []
	// penguin overriding [penguin[locomotion -> walk]]
	// tweety inherited [tweety[locomotion -> walk]]
}
