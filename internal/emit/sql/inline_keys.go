package sql

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"credence/internal/engine/value"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/internal/files/spelling"
	"credence/internal/files/table"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// demand is what a goal can need: which keys of each relation, and which instances of each rule.
type demand struct {
	*translation
	keys  map[syntax.Symbol]map[value.Value]bool
	whole map[syntax.Symbol]bool
	calls []call
	asked map[*program.Rule]map[string]bool
}

// call is a rule, some of whose variables have only one value that matters.
type call struct {
	rule  *program.Rule
	fixed map[string]value.Value
}

// mostCalls bounds the calls of one rule, which can multiply from layer to layer.
const mostCalls = 64

func (t *translation) demandOf(goal []syntax.Literal) *demand {
	d := &demand{
		translation: t,
		keys:        map[syntax.Symbol]map[value.Value]bool{},
		whole:       map[syntax.Symbol]bool{},
		asked:       map[*program.Rule]map[string]bool{},
	}
	d.body(goal, map[string]value.Value{})
	return d
}

func (d *demand) body(body []syntax.Literal, fixed map[string]value.Value) {
	for _, l := range body {
		if l.Op != "=" || l.Right == nil || l.Left.Op != 0 || l.Right.Op != 0 {
			continue
		}
		if left, right := l.Left.Term, l.Right.Term; left.IsVar() && !right.IsVar() {
			fixed[left.Var] = right.Value
		} else if right.IsVar() && !left.IsVar() {
			fixed[right.Var] = left.Value
		}
	}
	syntax.EachAtom(body, func(_ *syntax.Literal, a *syntax.Atom) { d.atom(a, fixed) })
}

func (d *demand) atom(a *syntax.Atom, fixed map[string]value.Value) {
	symbol, constants := program.Stored(a.Symbol), map[int]value.Value{}
	for i, t := range a.Args {
		if a.Kind == syntax.Cell && i != syntax.KeyArg { // a cell's rivals differ in the other arguments
			continue
		}
		if v, isFixed := fixed[t.Var]; isFixed {
			constants[i] = v
		} else if !t.IsVar() {
			constants[i] = t.Value
		}
	}
	if d.keys[symbol] == nil {
		d.keys[symbol] = map[value.Value]bool{}
	}
	if key, hasKey := constants[syntax.KeyArg]; hasKey && a.Kind == syntax.Cell {
		d.keys[symbol][key] = true
	} else {
		d.whole[symbol] = true
	}
	for _, number := range d.components.Deriving(a) {
		component := d.components.List[number]
		for _, rule := range component.Rules {
			if component.Recursive || len(d.asked[rule]) >= mostCalls {
				d.rule(rule, nil)
			} else {
				d.rule(rule, constants)
			}
		}
	}
}

// rule asks for the instances of a rule whose head has some constants.
func (d *demand) rule(rule *program.Rule, constants map[int]value.Value) {
	fixed := map[string]value.Value{}
	for i, t := range rule.Head.Args {
		if v, isConstant := constants[i]; isConstant && t.IsVar() {
			fixed[t.Var] = v
		} else if isConstant && t.Value != v {
			return
		}
	}
	if d.asked[rule] == nil {
		d.asked[rule] = map[string]bool{}
	}
	if signature := fmt.Sprint(fixed); !d.asked[rule][signature] {
		d.asked[rule][signature] = true
		d.calls = append(d.calls, call{rule, maps.Clone(fixed)})
		d.body(rule.Body, fixed)
	}
}

// isLookup reports whether the goal reads tables in PostgreSQL, and only some keys of each.
func (d *demand) isLookup() (reads bool) {
	for _, entry := range d.Data {
		if symbol := entry.Loaded.Symbol; entry.Remote != nil && d.keys[symbol] != nil {
			if reads = true; d.whole[symbol] {
				return false
			}
		}
	}
	return reads
}

// everyRow is the condition that restricts nothing.
const everyRow = "true"

// rowsOf is a condition that all the rows t meet which the goal can need.
func (d *demand) rowsOf(symbol syntax.Symbol, m *postgres.Mapping) string {
	if d.whole[symbol] {
		return everyRow
	}
	isExact := nativeSpellings[m.Key.Type] != nil && (m.Key.Kind != table.Number || isInteger(m.Key.Column))
	var conditions, texts []string
	for _, key := range slices.SortedFunc(maps.Keys(d.keys[symbol]), value.Value.Compare) {
		switch {
		case m.Key.IsList():
			return everyRow
		case !isExact:
			conditions = append(conditions, pgtext.Equal(m.Key.Value(), pgtext.Constant(key)))
		case key.IsNull():
			conditions = append(conditions, m.Key.Ref()+" IS NULL")
		default:
			texts = append(texts, key.Plain())
		}
	}
	if isExact {
		conditions = append(conditions, nativeAmong(m.Key.Column, texts))
	}
	return "(" + strings.Join(conditions, " OR ") + ")"
}

func isInteger(c *postgres.Column) bool { return strings.HasPrefix(c.Type, "int") }

// nativeSpellings says, for the types whose constants the server can hash, which texts it reads without an error.
var nativeSpellings = map[string]func(string) bool{
	"text": anyText, "varchar": anyText, "bpchar": anyText,
	"int2": fitsBits(16), "int4": fitsBits(32), "int8": fitsBits(64),
	"uuid": regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`).MatchString,
}

func anyText(string) bool { return true }

func fitsBits(bits int) func(string) bool {
	return func(text string) bool {
		_, err := strconv.ParseInt(text, 10, bits)
		return err == nil
	}
}

// nativeAmong compares a column in its own type. It may take more rows than those spelled as one of some texts.
func nativeAmong(c *postgres.Column, texts []string) string {
	var constants []string
	for _, text := range texts {
		if nativeSpellings[c.Type](text) {
			constants = append(constants, pgtext.Text(text))
		}
	}
	if constants == nil {
		return "false"
	}
	return c.Ref() + " IN (" + strings.Join(constants, ", ") + ")"
}

// spelledAmong is the condition that a column of labels has one of some texts.
func spelledAmong(m *postgres.Mapping, c *postgres.Column, texts []string) string {
	exact := m.Spelling(c) + " = ANY(" + pgtext.Array(texts) + ")"
	if nativeSpellings[c.Type] == nil {
		return exact
	}
	native := nativeAmong(c, texts)
	if m.Spec.Syntax == spelling.Accumulo && slices.Contains(texts, "") {
		native = "(" + native + " OR " + c.Ref() + " IS NULL)"
	}
	if c.HasOwnCollation {
		return native + " AND " + exact
	}
	return native
}
