package tmodel_test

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
	d4 := must(scenarios.Load(ctx, "d4"))
	model := must(d4.Model(ctx, must(d4.Clearance(""))))
	stepper := must(model.Stepper(ctx))
	for step := must(stepper.Next(ctx)); step != nil; step = must(stepper.Next(ctx)) {
		fmt.Println(step.Partition, step.Iteration, len(step.Atoms), stepper.Overturned())
	}
	fmt.Println(must(model.Query(ctx, "s[p(k : a -C-> V)] << cau")).Row(0))
	// Output:
	// 1 1 2 []
	// 1 2 1 []
	// 1 3 1 []
	// 1 4 1 [{s[p(k : a -u-> v)] << cau c[p(k : a -c-> t)]}]
	// 2 1 0 []
	// [c t]
}
