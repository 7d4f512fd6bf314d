package testrun

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/files/scenario"
)

// warningLog collects the warnings of a run of tests, each once.
type warningLog struct {
	given   map[diag.Error]bool
	pending []string
}

func (l *warningLog) add(warnings ...*diag.Error) {
	if l.given == nil {
		l.given = map[diag.Error]bool{}
	}
	for _, warning := range warnings {
		if !l.given[*warning] {
			l.given[*warning] = true
			shown := *warning
			shown.Message = "warning: " + shown.Message
			l.pending = append(l.pending, shown.Report())
		}
	}
}

// take returns those added since it was last called.
func (l *warningLog) take() string {
	text := strings.Join(l.pending, "\n")
	l.pending = nil
	return text
}

// warn notes the warnings that a test has met. One about its question gets the question's place in the file.
func (r *runner) warn(t *scenario.Test, warnings ...*diag.Error) {
	for _, warning := range warnings {
		switch {
		case warning.File == r.Source.Name || slices.Contains(r.scenario.Files, warning.File):
			r.warnings.add(warning)
		case t.Asks == "query" || t.Asks == "view" || t.Asks == "tx": // or else it is about an earlier test's
			r.warnings.add(diag.At(r.Pos(t.Keys[t.Asks]), warning.Code, "%s", warning.Message))
		}
	}
}
