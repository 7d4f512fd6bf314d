package budget

import (
	"syscall"

	"credence/internal/base/diag"
)

// Signalled is the error of work that a signal has ended.
type Signalled struct{ Signal syscall.Signal }

func (s Signalled) Error() string { return s.Signal.String() }

// Unwrap makes it an interruption like any other.
func (Signalled) Unwrap() error { return diag.New(diag.Interrupted, "interrupted") }

// Status returns the exit status that shells give to a program that the signal has ended.
func (s Signalled) Status() int { return 128 + int(s.Signal) }
