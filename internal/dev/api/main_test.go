package main

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlyPromisesMustStay(t *testing.T) {
	baseline := []string{"p.Gone func() ()", "p.Hook" + takesInternal, "p.Kept type struct"}
	current := []string{"p.Kept type struct", "p.New func() ()", "p.NewHook" + takesInternal}
	for mayAdd, want := range map[bool][]string{true: {"Gone", "NewHook"}, false: {"Gone", "New ", "NewHook"}} {
		if problems := compare(baseline, current, mayAdd); !slices.EqualFunc(problems, want, strings.Contains) {
			t.Errorf("with mayAdd %t: got %q, want problems with %q", mayAdd, problems, want)
		}
	}
}
