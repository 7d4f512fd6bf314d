// Package diag holds positions, and the refusals and warnings that point at them.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
)

// Error is a refusal or a warning: a stable code, a message and a place.
type Error struct {
	Code    string
	Message string
	Place

	before, after string // the source line, split at the place
}

// New returns an error without a place.
func New(code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// At returns an error that quotes the whole line at pos.
func At(pos Pos, code, format string, args ...any) *Error {
	return New(code, format, args...).placed(pos, nil)
}

// In returns an error that quotes only what lies in span. Errors raised at a clearance use it,
// since the rest of the line may hold clauses that the reader must not see.
func In(span Span, pos Pos, code, format string, args ...any) *Error {
	return New(code, format, args...).placed(pos, &span)
}

// Placed gives err the place pos, unless it has one.
func Placed(err error, pos Pos) *Error {
	e := *From(err)
	if e.File != "" {
		return &e
	}
	return e.placed(pos, nil)
}

// From returns err as an Error. One from elsewhere becomes a usage error.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return New(Usage, "%v", err)
}

func (e *Error) placed(pos Pos, within *Span) *Error {
	e.Place = pos.Place()
	if pos.Source == nil || pos.Source.Locate != nil {
		return e
	}
	pos = pos.inFile()
	text := pos.Source.Text
	_, start := pos.lineStart()
	const reach = 1024 // bytes: more than a report shows, and less than a file that is all one line
	start = max(start, pos.Offset-reach)
	end := min(len(text), pos.Offset+reach)
	if n := strings.IndexAny(text[pos.Offset:end], "\r\n"); n >= 0 {
		end = pos.Offset + n
	}
	if within != nil && within.Source != nil {
		start = min(max(start, within.inFile().Offset), pos.Offset)
		end = max(min(end, within.Source.At(within.End).inFile().Offset), pos.Offset)
	}
	e.before = strings.TrimLeft(text[start:pos.Offset], " \t")
	e.after = text[pos.Offset:end]
	return e
}

// Error gives file:line:column: message.
func (e *Error) Error() string {
	if e.File == "" {
		return e.Message
	}
	return e.String() + ": " + e.Message
}

// Report gives the error for a terminal, with the source line and a caret under the place.
func (e *Error) Report() string {
	head, detail, _ := strings.Cut(inert.Lines(e.Error()), "\n")
	if e.before != "" || e.after != "" {
		const room = 70
		before := inert.Line(strings.ReplaceAll(e.before, "\t", " "))
		if excess := ansi.StringWidth(before) - room; excess > 0 {
			before = ansi.TruncateLeft(before, excess, "…")
		}
		after := ansi.Truncate(inert.Line(strings.ReplaceAll(e.after, "\t", " ")), room, "…")
		head += "\n    " + before + after + "\n    " + strings.Repeat(" ", ansi.StringWidth(before)) + "^"
	}
	if detail != "" {
		head += "\n" + detail
	}
	return head
}

// CompareErrors orders errors by place, and then by message.
func CompareErrors(a, b *Error) int {
	return cmp.Or(ComparePlaces(a.Place, b.Place), cmp.Compare(a.Message, b.Message))
}
