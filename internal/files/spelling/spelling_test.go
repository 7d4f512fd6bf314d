package spelling_test

import (
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/internal/files/spelling"
	"credence/levels"
)

func order(t testing.TB) *levels.Order {
	spec := levels.Chain("u", "s")
	spec.Compartments = []string{"a", "b", "c", "A1", "a&b", `q"\`, "x.y", "usa", "gbr", "noforn", "two words"}
	spec.CompartmentSteps = []levels.Step{{Low: "noforn", High: "usa"}}
	spec.Aliases = map[string]string{"Secret": "s", "NF": "noforn", "ALLIED SECRET": "s{c}", "S//ODD ONE": "s{b}"}
	o, err := levels.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

const unknown = diag.UnknownLabel

// cases gives each cell's label, or the code of its refusal.
var cases = map[spelling.Syntax]map[string]string{
	"": {"S{b|A}": "s{a|b}", "s:a.c": "s{a,b,c}", "": unknown},
	spelling.Accumulo: {
		"": "u", "a": "u{a}", "((a))": "u{a}", "a&b": "u{a,b}", `"a&b"`: "u{a&b}", "(a&b)|c": "u{(a&b)|c}",
		`"q\"\\"|x.y`: `u{"q\"\\"|x.y}`, `"two words"`: "u{two words}", "A1": "u{A1}", "NF": "u{noforn}",
		"a1": unknown, "a.c": unknown, `"a.c"`: unknown, `" a"`: unknown, "s": unknown, "s:a": unknown,
		"a&b|c": diag.Syntax, "a b": diag.Syntax, "a, b": diag.Syntax, "a,b": diag.Syntax, "()": diag.Syntax,
		`""`: diag.Syntax, `"\a"`: diag.Syntax, `"a`: diag.Syntax, `"a"b`: diag.Syntax, "é": diag.Syntax,
		"a|": diag.Syntax, "(a": diag.Syntax, "a)": diag.Syntax, "\"a\tb\"": diag.Syntax, "u{a}": diag.Syntax,
		strings.Repeat("(", 999) + "a" + strings.Repeat(")", 999): diag.Limit,
	},
	spelling.Oracle: {
		"S": "s", "S:": "s", "S::": "s", "Secret:A,B:": "s{a,b}", "S::USA,GBR": "s{usa|gbr}", "S:a&b": "s{a&b}",
		"s : a : usa , gbr": "s{a,usa|gbr}", "S::NF": "s{noforn}", "S:():(A, B)": "s{a|b}",
		"": unknown, "X:A": unknown, "S:A|B": unknown, "S:A.C": unknown, "S::Z": unknown,
		":A": diag.Syntax, "S:A,": diag.Syntax, "S:A:B:C": diag.Syntax, "s{a}": diag.Syntax,
	},
	spelling.Banner: {
		"SECRET": "s", "(U)": "u", "SECRET//A/B//REL TO USA, GBR": "s{a,b,usa|gbr}", "(S//NF)": "s{noforn}",
		"//ALLIED SECRET//A": "s{a,c}", "(//S//rel to usa/A)": "s{a,usa}", "S//TWO WORDS": "s{two words}",
		"S//REL TO A, B and C": "s{a|b|c}", "S//REL TO A, B, AND C": "s{a|b|c}", "S//ODD ONE": "s{b}",
		"": unknown, "S/A": unknown, "S//A,B": unknown, "S//REL": unknown, "S//A.C": unknown, "s:a": unknown,
		"S//": diag.Syntax, "S///A": diag.Syntax, "(S//A": diag.Syntax, "S//REL TO": diag.Syntax, "()": diag.Syntax,
		"S//REL TO A,": diag.Syntax, "S//REL\u00a0TO\u00a0A\u00a0and B": "s{a|b}",
	},
}

func TestCellsGiveTheirLabels(t *testing.T) {
	for syntax, cells := range cases {
		parse := syntax.Parser(order(t))
		for cell, want := range cells {
			label, err := parse(cell)
			got := label.String()
			if err != nil {
				got = diag.From(err).Code
			}
			if got != want {
				t.Errorf("%s %q: got %s (%v), want %s", syntax, cell, got, err, want)
			}
		}
	}
}

func TestAccumuloNeedsALeastLevel(t *testing.T) {
	for _, names := range [][]string{nil, {"left", "right"}} {
		o, err := levels.New(levels.Spec{Levels: names})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := spelling.Accumulo.Parser(o)(""); err == nil || !strings.Contains(err.Error(), "least level") {
			t.Errorf("levels %v: got %v", names, err)
		}
	}
}

// FuzzCell reaches the parser of formulas too, through Accumulo's syntax and Credence's own.
func FuzzCell(f *testing.F) {
	for _, cells := range cases {
		for cell := range cells {
			f.Add(cell)
		}
	}
	o := order(f)
	f.Fuzz(func(t *testing.T, cell string) {
		for syntax := range cases {
			label, err := syntax.Parser(o)(cell)
			if err != nil {
				continue
			}
			if again, err := o.Parse(label.String()); again != label {
				t.Errorf("%s %q is %s, which reads as %s (%v)", syntax, cell, label, again, err)
			}
		}
	})
}
