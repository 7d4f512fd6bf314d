package clingo

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// reserved lists the predicates of the encoding. A user's predicate with such a name gets a prime.
var reserved = strings.Fields(`cell belief mode overridden visible range asked object parent isa local withdraw
	withdrawn reintroduce uses offered conflict property participation named default`)

// problem says why clingo cannot hold v, if it cannot.
func problem(v value.Value) string {
	n, isInteger := v.Int()
	if _, isNumber := v.Float(); isNumber && !isInteger {
		return "clingo has no decimals, so it cannot hold " + v.String()
	}
	if isInteger && (n <= math.MinInt32 || n > math.MaxInt32) {
		return "clingo's integers have 32 bits, so it cannot hold " + v.String()
	}
	return ""
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (r *reducer) constant(v value.Value) string {
	text, isText := v.Text()
	if !isText {
		if why := problem(v); why != "" && r.err == nil {
			r.err = diag.At(r.pos, diag.Limit, "%s", why)
		}
		return v.Plain()
	}
	if len(r.Program.Order.Levels()) > 0 {
		id := r.Env.Symbols.InternText(text)
		if strings.HasSuffix(text, "}") || r.Relation(program.Level).Find([]value.ID{id}) >= 0 {
			if _, isLabel := r.Labels.Of(id); isLabel {
				r.labels[id] = true
			}
		}
	}
	// clingo has no escape for other control characters, so they are spelled out in the text.
	spelled := inert.Lines(text)
	if spelled != text || strings.Contains(text, `\`) {
		if other, taken := r.spellings[spelled]; taken && other != text && r.err == nil {
			r.err = diag.At(r.pos, diag.Limit,
				"clingo has no escapes for control characters, so it could not tell %s from %s", v, value.Text(other))
		}
		r.spellings[spelled] = text
	}
	return `"` + escapes.Replace(spelled) + `"`
}

// namer writes the parts of one rule.
type namer struct {
	*reducer
	names map[string]string
	uses  map[string]int
}

func newNamer(r *reducer, clause *syntax.Clause) *namer {
	n := &namer{reducer: r}
	if clause != nil {
		n.names = map[string]string{"Heir#": "Heir'"}
		n.uses = map[string]int{}
		clause.EachTerm(func(t *syntax.Term) { n.uses[t.Var]++ })
	}
	return n
}

func (n *namer) term(t syntax.Term) string {
	switch {
	case !t.IsVar():
		return n.constant(t.Value)
	case n.names[t.Var] != "":
	case t.IsWildcard() && n.uses[t.Var] == 1:
		return "_"
	case inert.PlainASCII(t.Var) && t.Var[0] != '_' && !strings.Contains(t.Var, "#"):
		return t.Var
	default:
		n.names[t.Var] = fmt.Sprintf("V%d'", len(n.names))
	}
	return n.names[t.Var]
}

func (n *namer) terms(terms []syntax.Term) (texts []string) {
	for _, t := range terms {
		texts = append(texts, n.term(t))
	}
	return texts
}

func call(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// encode returns the predicate and the arguments that stand for a.
func (n *namer) encode(a syntax.Atom) (string, []string) {
	args := n.terms(a.Args)
	name := `"` + a.Name + `"`
	method := fmt.Sprintf(`method(%s, %d, "%s")`, name, a.Arity, a.Arrow)
	n.objects = n.objects || a.Kind != syntax.Predicate && a.Kind != syntax.Cell && a.Kind != syntax.Helper
	switch a.Kind {
	case syntax.Cell:
		args = slices.Concat([]string{args[syntax.LevelArg], name}, args[:syntax.LevelArg])
		if program.IsOwnMode(a.Mode) {
			return "mode", slices.Insert(args, 0, `"`+a.Mode+`"`)
		}
		if a.Mode != "" {
			n.believed[a.Name] = true
			n.read["cell/6"] = true
			return "belief", slices.Insert(args, 0, a.Mode)
		}
		return "cell", args
	case syntax.Object:
		return "object", args
	case syntax.IsA:
		return "parent", args
	case syntax.Subclass:
		return "isa", args
	case syntax.Method:
		last := len(args) - 1
		return "property", []string{args[0], method, call("args", args[1:last]), args[last]}
	case syntax.Local:
		return "local", append(args, method)
	case syntax.Uses:
		return "uses", append(args, method)
	case syntax.Withdrawal:
		return "withdraw", append(args, method)
	case syntax.Reintroduced:
		return "reintroduce", append(args, method)
	case syntax.Private:
		return "private''", append(args, method)
	case syntax.Sealed:
		return "sealed''", append(args, method)
	case syntax.Participation:
		return "participation", []string{name, call("types", args)}
	case syntax.Helper:
		return a.Name, args
	}
	switch {
	case !inert.PlainASCII(a.Name):
		return "named", []string{name, call("args", args)}
	case slices.Contains(reserved, a.Name):
		return a.Name + "'", args
	}
	return a.Name, args
}

// readable returns the head of a rule for the values of a private method that a's caller can read.
func (n *namer) readable(a syntax.Atom, args []string) string {
	general := []string{"O", args[1], "A", "V"}
	property, sealed := call("property", general), call("sealed''", general[:2])
	n.read["property/4"] = true
	bodies := [][]string{{property, "not " + sealed}}
	if a.Caller.IsVar() || !a.Caller.Value.IsNull() {
		bodies = [][]string{{property, "not " + sealed, "object(C)"}, {property, "C = O"}}
		general, args = append(general, "C"), append(args, n.term(*a.Caller))
	}
	name, _, _ := strings.Cut(n.helper("readable", general, bodies...), "(")
	return call(name, args)
}

func (n *namer) atom(a syntax.Atom) string {
	name, args := n.encode(a)
	if a.Caller != nil && a.Caller.String() != a.Args[0].String() {
		return n.readable(a, args)
	}
	if !program.IsBuiltIn(a.Symbol) && a.Kind != syntax.Helper && name != "belief" || n.Reader == value.NullID {
		n.read[name+"/"+strconv.Itoa(len(args))] = true
	}
	return call(name, args)
}

func (n *namer) head(a syntax.Atom) string {
	name, args := n.encode(a)
	if a.Kind == syntax.IsA {
		n.shown["object/1"] = true
	}
	if a.Kind != syntax.Local && a.Kind != syntax.Sealed {
		n.shown[name+"/"+strconv.Itoa(len(args))] = true
	}
	return call(name, args)
}

// body writes literals, of an aggregate's goal if nested. Those of context bind what is bound at the start.
func (n *namer) body(body []syntax.Literal, context []string, nested bool, bound program.Bound) (literals []string) {
	outer := bound.Outer(body)
	for _, l := range bound.Schedule(body) {
		switch {
		case l.Aggregate != nil:
			literals = append(literals, n.aggregate(l, slices.Concat(context, literals), nested, outer)...)
		case l.Choice != nil:
			literals = append(literals, n.choice(l.Choice, slices.Concat(context, literals)))
		case l.BuiltIn != nil:
			literals = append(literals, n.builtIn(l, slices.Concat(context, literals)))
		case l.Op != "":
			literals = append(literals, n.expr(l.Left)+" "+l.Op+" "+n.expr(l.Right))
			literals = slices.Concat(literals, n.guards(l.Left), n.guards(l.Right))
		case l.Negated:
			literals = append(literals, n.negation(l))
		default:
			for _, a := range l.Atoms {
				literals = append(literals, n.atom(a))
			}
		}
	}
	return literals
}

// helper adds a new predicate with a rule for each body, and returns its head.
func (n *namer) helper(stem string, args []string, bodies ...[]string) string {
	n.count++
	head := call(fmt.Sprintf("%s%d''", stem, n.count), args)
	for _, body := range bodies {
		n.helpers = append(n.helpers, head+" :- "+strings.Join(body, ", ")+".")
	}
	return head
}

func (n *namer) variables(names []string) (texts []string) {
	for _, name := range names {
		texts = append(texts, n.term(syntax.Variable(name)))
	}
	return texts
}

func (n *namer) negation(l syntax.Literal) string {
	var atoms []string
	for _, t := range program.Tested(&l.Atoms[0]) {
		if t.IsWildcard() {
			n.uses[t.Var]++
			atoms = append(atoms, "range("+n.term(t)+")")
		}
	}
	for _, a := range l.Atoms {
		atoms = append(atoms, n.atom(a))
	}
	if len(atoms) == 1 {
		return "not " + atoms[0]
	}
	return "not " + n.helper("some", n.variables(syntax.BodyVariables([]syntax.Literal{l})), atoms)
}

func (n *namer) aggregate(l syntax.Literal, context []string, nested bool, outer program.Bound) []string {
	if l.Aggregate.Function == "mean" {
		n.lacks("mean")
	}
	a := l.Aggregate
	groups := syntax.Variables(outer.Groups(&l))
	n.count++
	result := fmt.Sprintf("Result%d'", n.count)
	defer n.setApart(a, outer)()
	terms := n.terms(a.Terms)
	known := program.Bound{}
	known.Add(outer.Groups(&l))
	body := n.body(a.Body, context, true, known)
	compared := []string{n.expr(l.Left) + " " + l.Op + " " + result}
	if a.Function == "min" || a.Function == "max" { // they skip null, and of nothing they have no value
		body = append(body, terms[0]+" != null")
		compared = append(compared, result+" != #inf", result+" != #sup")
	}
	tuple, condition := strings.Join(terms, ", "), strings.Join(body, ", ")
	assignment := fmt.Sprintf("%s = #%s { %s : %s }", result, a.Function, tuple, condition)
	if nested { // clingo has no aggregate inside another
		assignment = n.helper("inner", append(n.variables(groups), result), append(context, assignment))
	}
	return append([]string{assignment}, compared...)
}

// setApart renames an aggregate's own variables where the rule uses their names elsewhere too. A helper's rule repeats
// the literals before it, and would otherwise bind them from outside.
func (n *namer) setApart(a *syntax.Aggregate, outer program.Bound) (restore func()) {
	inside, usesInside := syntax.Literal{Aggregate: a}, map[string]int{}
	inside.EachTerm(func(t *syntax.Term) { usesInside[t.Var]++ })
	former := map[string]string{}
	for _, name := range syntax.Variables(inside.EachTerm) {
		if !outer[name] && n.uses[name] > usesInside[name] {
			former[name] = n.term(syntax.Variable(name))
			n.names[name] = fmt.Sprintf("%s''%d", former[name], n.count)
		}
	}
	return func() { maps.Copy(n.names, former) }
}
