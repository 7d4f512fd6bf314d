package engine

import (
	"slices"
	"testing"

	"credence/internal/engine/value"
)

func TestOnlyKeptValuesAreInterned(t *testing.T) {
	env := NewEnv(t.Context(), value.NewSymbols())
	numbers := NewRelation(1)
	for n := range int64(1000) {
		numbers.Add([]ID{env.Symbols.Intern(value.Int(n))})
	}
	scope := NewScope()
	constant := func(f float64) *Expr { return &Expr{Reg: scope.Const(env.Symbols.Intern(value.Float(f)))} }
	n, half := scope.Var(), scope.Var()
	query := Query{Scope: scope, Output: []Reg{half}, Body: []Literal{
		Atom{Relation: numbers, Args: []Reg{n}},
		Compare{Op: "=", Left: &Expr{Reg: half}, Right: &Expr{Op: '*', Left: &Expr{Reg: n}, Right: constant(0.5)}},
		Not{Needs: []Reg{half}, Body: []Literal{Atom{Relation: numbers, Args: []Reg{half}}}},
		Compare{Op: ">", Left: &Expr{Reg: half}, Right: constant(498)},
	}}
	before := env.Symbols.Len()
	var got []string
	err := env.Plan(query, func(regs []ID) bool {
		got = append(got, env.Symbols.Value(regs[half]).String())
		return true
	}).Run()
	if want := []string{"498.5", "499.5"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if interned := env.Symbols.Len() - before; interned != len(got) {
		t.Errorf("%d values were interned for %d answers", interned, len(got))
	}
}
