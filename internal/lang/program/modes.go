package program

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// The built-in modes.
const (
	Firm       = "fir"
	Optimistic = "opt"
	Cautious   = "cau"
)

// BuiltInModes lists the modes that every scenario has, in the order in which they are shown.
func BuiltInModes() []string { return []string{Firm, Optimistic, Cautious} }

// IsOwnMode reports whether mode is one that clauses define.
func IsOwnMode(mode string) bool {
	return mode != "" && mode != Firm && !ReadsDown(mode)
}

// ReadsDown reports whether a b-atom in mode reads the levels below its own.
func ReadsDown(mode string) bool { return mode == Optimistic || mode == Cautious }

// CheckMode refuses a mode that is not among those that a reader has.
func CheckMode(mode string, modes []string) *diag.Error {
	if slices.Contains(modes, mode) {
		return nil
	}
	return diag.New(diag.UnknownMode, "unknown mode %q (the modes are %s)%s",
		mode, diag.List(modes), diag.Suggest(mode, modes))
}

// Asking says at which labels modes of one's own are evaluated, beyond the declared levels and the clearance.
type Asking struct {
	Labels []value.Value
	Data   bool // every label that occurs in what the reader sees
}

// OwnModes is the meaning of modes of one's own, which belief/modes.go defines. That package is
// public, so it fills this in as it is loaded and exports nothing for it.
var OwnModes struct {
	// Asks returns asking with the labels at which body may ask for such a mode.
	Asks func(asking Asking, body []syntax.Literal) Asking
	// Specialize copies each rule with a relation variable once for every relation that rules or tables name.
	Specialize func(rules []*Rule, tabled []string) ([]*Rule, error)
}
