package scenarios_test

import (
	"context"
	"fmt"
	"log"

	"credence/scenarios"
)

func Example() {
	ctx := context.Background()
	s, err := scenarios.Load(ctx, "hospital")
	if err != nil {
		log.Fatal(err)
	}
	findings, err := s.Check(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range findings {
		fmt.Println(f.Code, "for", f.Reader)
	}
	// Output:
	// inference for billing
	// ambiguous-belief for director
}
