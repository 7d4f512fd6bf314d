package tui_test

import (
	"context"
	"fmt"

	"credence/tui"
)

// Run takes over the terminal until the person quits. Options that cannot work are refused before it does.
func ExampleRun() {
	fmt.Println(tui.Run(context.Background(), tui.Options{Scenario: "mission", Clearance: "s", MaxClearance: "c"}))
	// Output: --clearance s is above --max-clearance c
}
