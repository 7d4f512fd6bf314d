package partition_test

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
	d2 := must(scenarios.Load(ctx, "d2"))
	mapping := must(must(d2.Model(ctx, must(d2.Clearance("s")))).Partitions(ctx))
	clause, reason := mapping.Reason(mapping.Len())
	fmt.Printf("%s\n%s\n", clause.Text, reason)
	// Output:
	// s[p(k : a -u-> v)] :- c[p(k : a -u-> v)] << cau.
	// needs c[p(k : a -u-> v)] << cau, which c[p(k : a -c-> t)] can override; that atom is settled in partition 1
}
