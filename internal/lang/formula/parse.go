// Package formula is the logic of compartments: formulas of "and" and "or" over names, some of
// which imply others. It gives equal formulas one form, and decides which implies which.
package formula

import (
	"slices"
	"strings"
	"unicode"

	"credence/internal/base/diag"
)

// Op says how the parts of an expression, or the names of a group, are joined.
type Op uint8

// The two joins.
const (
	And Op = iota
	Or
)

// Other returns the join that op is not.
func (op Op) Other() Op { return 1 - op }

// Expr is a name, or else parts joined by Op.
type Expr struct {
	Name  string
	Op    Op
	Parts []Expr
}

const (
	marks    = `,&|()"{}`
	maxDepth = 200
)

// Quote spells a name so that Parse reads it as one.
func Quote(name string) string {
	if name != "" && name == strings.TrimSpace(name) && !strings.ContainsAny(name, marks) {
		return name
	}
	return Quoted(name)
}

// Quoted is Quote with quotes even where none are needed.
func Quoted(name string) string { return `"` + escapes.Replace(name) + `"` }

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// IsList reports whether text is no more than names between commas. There a name needs no quotes
// for an & or a parenthesis, since only a bar calls for them.
func IsList(text string) bool { return !strings.ContainsAny(text, `|"`) }

// List spells names that must all be held.
func List(names []string) string {
	unfit := func(name string) bool { return strings.ContainsAny(name, `,|"{}`) || name != strings.TrimSpace(name) }
	if !slices.ContainsFunc(names, unfit) {
		return strings.Join(names, ",")
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Quote(name)
	}
	return strings.Join(quoted, ",")
}

// HasMarks reports whether text has what only a formula or a quoted name has.
func HasMarks(text string) bool { return strings.ContainsAny(text, `&|()"`) }

// Preamble begins the message of each syntax error.
const Preamble = "in the compartments of this label, "

// Parse reads a formula. A comma is "and" and binds loosest; & and | do not mix without parentheses.
func Parse(text string) (Expr, error) {
	p := &parser{rest: text}
	e := p.list()
	if p.peek() != end {
		p.fail("unexpected %q", p.rest[:1])
	}
	return e, p.err
}

type parser struct {
	rest  string
	depth int
	err   error
}

const end = -1

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = diag.New(diag.Syntax, Preamble+format, args...)
	}
}

func (p *parser) peek() int {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	if p.rest == "" || p.err != nil {
		return end
	}
	return int(p.rest[0])
}

func (p *parser) accept(mark int) bool {
	found := p.peek() == mark
	if found {
		p.rest = p.rest[1:]
	}
	return found
}

func (p *parser) joined(first Expr, mark int, op Op, part func() Expr) Expr {
	parts := []Expr{first}
	for p.accept(mark) {
		parts = append(parts, part())
	}
	if len(parts) == 1 {
		return first
	}
	return Expr{Op: op, Parts: parts}
}

func (p *parser) list() Expr { return p.joined(p.chain(), ',', And, p.chain) }

func (p *parser) chain() Expr {
	e := p.operand()
	if p.peek() == '|' {
		e = p.joined(e, '|', Or, p.operand)
	} else {
		e = p.joined(e, '&', And, p.operand)
	}
	if next := p.peek(); next == '&' || next == '|' {
		p.fail("& and | stand side by side; say with parentheses which binds first, as in (a&b)|c")
	}
	return e
}

func (p *parser) operand() Expr {
	switch {
	case p.accept('('):
		return p.inner()
	case p.accept('"'):
		return Expr{Name: p.quoted()}
	}
	length := strings.IndexAny(p.rest, marks)
	if length < 0 {
		length = len(p.rest)
	}
	name := strings.TrimSpace(p.rest[:length])
	if name == "" {
		p.fail("a name is missing")
	}
	p.rest = p.rest[length:]
	return Expr{Name: name}
}

func (p *parser) inner() Expr {
	p.depth++
	if p.depth > maxDepth && p.err == nil {
		p.err = diag.New(diag.Limit, "the parentheses of a label may be %d deep", maxDepth)
	}
	e := p.list()
	if !p.accept(')') {
		p.fail("a ) is missing")
	}
	p.depth--
	return e
}

func (p *parser) quoted() string {
	var name strings.Builder
	for i := 0; i < len(p.rest); i++ {
		if p.rest[i] == '"' {
			p.rest = p.rest[i+1:]
			return name.String()
		}
		if strings.HasPrefix(p.rest[i:], `\"`) || strings.HasPrefix(p.rest[i:], `\\`) {
			i++
		}
		name.WriteByte(p.rest[i])
	}
	p.fail("a quote is not closed")
	return ""
}
