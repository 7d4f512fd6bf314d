package spelling

import (
	"fmt"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/lang/formula"
)

// splitAccumulo leaves the structure to formula.Parse, whose grammar differs only in allowing more tokens.
func splitAccumulo(text string) (Marking, error) {
	if text == "" {
		return Marking{}, nil
	}
	if problem := tokenProblem(text); problem != "" {
		return Marking{}, malformed(Accumulo, text, problem)
	}
	e, err := formula.Parse(text)
	if err != nil && diag.From(err).Code == diag.Syntax {
		err = malformed(Accumulo, text, strings.TrimPrefix(err.Error(), formula.Preamble))
	}
	return Marking{Needs: []formula.Expr{e}}, err
}

func tokenProblem(text string) string {
	quoted, escaped, opening := false, false, 0
	for i, r := range text {
		switch {
		case escaped && r != '"' && r != '\\':
			return `within quotes a backslash stands only before " or \`
		case escaped:
			escaped = false
		case r == '"' && quoted && i == opening+1:
			return "a name in quotes is empty"
		case r == '"':
			quoted, opening = !quoted, i
		case r < ' ' || r == '\x7f':
			return fmt.Sprintf("it holds the control character %q", r)
		case quoted:
			escaped = r == '\\'
		case r == ' ':
			return "a space may stand only within quotes"
		case !isBare(r) && !strings.ContainsRune("&|()", r):
			return fmt.Sprintf("%q may stand only within quotes, and names are joined by & or |", r)
		}
	}
	return ""
}

func isBare(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("_-.:/", r)
}
