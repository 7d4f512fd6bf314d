package value

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Function computes a value from others.
type Function struct {
	Name        string
	Least, Most int // arguments
	Apply       func(args []Value) (Value, Fault)
}

// Unlimited is the Most of a function that takes any number of arguments.
const Unlimited = math.MaxInt

// Functions lists the functions of the language.
var Functions = []*Function{
	{"abs", 1, 1, numeric(abs)},
	{"min", 2, Unlimited, numeric(extreme(slices.MinFunc[[]Value]))},
	{"max", 2, Unlimited, numeric(extreme(slices.MaxFunc[[]Value]))},
	{"pow", 2, 2, numeric(pow)},
	{"floor", 1, 1, numeric(whole(math.Floor))},
	{"ceil", 1, 1, numeric(whole(math.Ceil))},
	{"round", 1, 1, numeric(whole(math.Round))},
	{"ratio", 2, 2, func(args []Value) (Value, Fault) { return Apply(Ratio, args[0], args[1]) }},
	{"concat", 0, Unlimited, concat},
	{"length", 1, 1, length},
	{"substr", 3, 3, substr},
	{"lower", 1, 1, rewriting(strings.ToLower)},
	{"upper", 1, 1, rewriting(strings.ToUpper)},
	{"trim", 1, 1, rewriting(strings.TrimSpace)},
	{"text", 1, 1, concat},
	{"number", 1, 1, number},
}

type applier = func(args []Value) (Value, Fault)

func notNumber(v Value) bool { return v.kind != intKind && v.kind != floatKind }

// numeric lets only numbers reach apply.
func numeric(apply applier) applier {
	return func(args []Value) (Value, Fault) {
		if slices.ContainsFunc(args, notNumber) {
			return Value{}, mismatch(args...)
		}
		return apply(args)
	}
}

func abs(args []Value) (Value, Fault) {
	if f, _ := args[0].Float(); f < 0 {
		return Apply('-', Int(0), args[0])
	}
	return args[0], NoFault
}

func extreme(pick func([]Value, func(a, b Value) int) Value) applier {
	return func(args []Value) (Value, Fault) { return pick(args, Value.Compare), NoFault }
}

func whole(round func(float64) float64) applier {
	return func(args []Value) (Value, Fault) {
		if args[0].kind == intKind {
			return args[0], NoFault
		}
		f, _ := args[0].Float()
		return Float(round(f)), NoFault
	}
}

func pow(args []Value) (Value, Fault) {
	if exponent, isInteger := args[1].Int(); isInteger && exponent >= 0 && args[0].kind == intKind {
		return powInts(args[0], exponent)
	}
	base, _ := args[0].Float()
	exponent, _ := args[1].Float()
	switch power := math.Pow(base, exponent); {
	case base == 0 && exponent < 0:
		return Value{}, DivisionByZero
	case math.IsNaN(power):
		return Value{}, NoValue
	default:
		return finite(power)
	}
}

func powInts(base Value, exponent int64) (power Value, fault Fault) {
	power = Int(1)
	for bit := bits.Len64(uint64(exponent)) - 1; bit >= 0 && fault == NoFault; bit-- {
		power, fault = Apply('*', power, power)
		if exponent>>bit&1 == 1 && fault == NoFault {
			power, fault = Apply('*', power, base)
		}
	}
	return power, fault
}

// composed returns text in the form in which all texts are compared.
func composed(text string) Value { return Text(norm.NFC.String(text)) }

func concat(args []Value) (Value, Fault) {
	var text strings.Builder
	for _, v := range args {
		if v.IsNull() {
			return Value{}, NoValue
		}
		text.WriteString(v.Plain())
	}
	return composed(text.String()), NoFault
}

func length(args []Value) (Value, Fault) {
	if args[0].kind != textKind {
		return Value{}, NoValue
	}
	return Int(int64(utf8.RuneCountInString(args[0].text))), NoFault
}

// substr gives what there is of the part that is asked for.
func substr(args []Value) (Value, Fault) {
	text, isText := args[0].Text()
	from, fromIsInteger := args[1].Int()
	count, countIsInteger := args[2].Int()
	if !isText || !fromIsInteger || !countIsInteger || from < 0 || count < 0 {
		return Value{}, mismatch(args[1:]...)
	}
	text = text[offsetOf(text, from):]
	return composed(strings.Clone(text[:offsetOf(text, count)])), NoFault
}

// offsetOf returns where the code point with a number starts, or the end of text.
func offsetOf(text string, number int64) int {
	for offset := range text {
		if number == 0 {
			return offset
		}
		number--
	}
	return len(text)
}

func rewriting(rewrite func(string) string) applier {
	return func(args []Value) (Value, Fault) {
		if args[0].kind != textKind {
			return Value{}, NoValue
		}
		return composed(rewrite(args[0].text)), NoFault
	}
}

func number(args []Value) (Value, Fault) {
	if !notNumber(args[0]) {
		return args[0], NoFault
	}
	if !SpellsNumber(args[0]) {
		return Value{}, NoValue
	}
	n, inRange := ParseNumber(args[0].text)
	if !inRange {
		return Value{}, Overflow
	}
	return n, NoFault
}

// SpellsNumber reports whether v is text such as "007", "-1.50" or "2e3".
func SpellsNumber(v Value) bool {
	rest, found := skipDigits(skipSign(v.text))
	if fraction, pointed := strings.CutPrefix(rest, "."); found && pointed {
		rest, found = skipDigits(fraction)
	}
	if found && rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		rest, found = skipDigits(skipSign(rest[1:]))
	}
	return found && rest == ""
}

func skipSign(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func skipDigits(text string) (rest string, found bool) {
	rest = strings.TrimLeftFunc(text, func(r rune) bool { return r >= '0' && r <= '9' })
	return rest, len(rest) < len(text)
}
