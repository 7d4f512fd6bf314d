package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	variableToken
	numberToken
	stringToken
	markToken // punctuation, and the word not
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
}

// marks lists the punctuation, each before any that is a prefix of it.
var marks = strings.Fields(`->> =>> :- <- -> => << <= >= != :: <| |> <> ( ) [ ] { } , . ; : | & @ + - * / = < >`)

var unicodeMarks = map[rune]string{
	'←': ":-", '→': "->", '↠': "->>", '⇒': "=>", '≪': "<<", '¬': "not", '≠': "!=", '≤': "<=", '≥': ">=",
}

type lexer struct {
	source *diag.Source
	at     int
}

func (l *lexer) errorf(offset int, format string, args ...any) error {
	return diag.At(l.source.At(offset), diag.Syntax, format, args...)
}

func (l *lexer) skipBlanks() error {
	text := l.source.Text
	for l.at < len(text) {
		r, size := utf8.DecodeRuneInString(text[l.at:])
		if r == '%' {
			if size = strings.IndexByte(text[l.at:], '\n'); size < 0 {
				size = len(text) - l.at
			}
			if l.source.Joins(l.at, l.at+len(strings.TrimSpace(text[l.at:l.at+size]))) {
				return l.errorf(l.at,
					"YAML joins these lines, so this comment would swallow the next; start the block with \"|\"")
			}
		} else if !unicode.IsSpace(r) {
			break
		}
		l.at += size
	}
	return nil
}

func (l *lexer) next() (token, error) {
	previousEnd := l.at
	if err := l.skipBlanks(); err != nil {
		return token{}, err
	}
	start, rest := l.at, l.source.Text[l.at:]
	if rest == "" {
		return token{kind: endToken, start: previousEnd, end: previousEnd}, nil
	}
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '_' || unicode.IsLetter(r):
		return l.word(r), nil
	case isDigit(rest, 0):
		return l.number()
	case r == '"':
		return l.quoted()
	case unicodeMarks[r] != "":
		l.at += size
		return token{markToken, unicodeMarks[r], start, l.at}, nil
	}
	for _, mark := range marks {
		if mark[0] == rest[0] && strings.HasPrefix(rest, mark) {
			l.at += len(mark)
			return token{markToken, mark, start, l.at}, nil
		}
	}
	return token{}, l.errorf(start, "%s", strayCharacter(r))
}

func strayCharacter(r rune) string {
	switch {
	case strings.ContainsRune("“”„‘’«»", r):
		return "the curly quote " + string(r) + " is not a quote here; write a straight \""
	case r == '\'':
		return "text goes in double quotes, not single ones"
	case strings.ContainsRune("–—−", r):
		return "the dash " + string(r) + " is not a hyphen; write -"
	case r == '#':
		return "unexpected #; a comment among clauses starts with %"
	case r == '\\' || r == '!' || r == '~':
		return "unexpected " + string(r) + "; write not for negation and != for inequality"
	}
	return "unexpected character " + strconv.QuoteRune(r) + "; text that holds it goes in double quotes"
}

func (l *lexer) word(first rune) token {
	start, text := l.at, l.source.Text
	for l.at < len(text) {
		r, size := utf8.DecodeRuneInString(text[l.at:])
		if !value.ContinuesName(r) {
			break
		}
		l.at += size
	}
	word := token{variableToken, norm.NFC.String(text[start:l.at]), start, l.at}
	if word.text == "not" {
		word.kind = markToken
	} else if value.StartsName(first) {
		word.kind = nameToken
	}
	return word
}

func isDigit(text string, i int) bool { return i < len(text) && text[i] >= '0' && text[i] <= '9' }

func (l *lexer) number() (token, error) {
	start, text := l.at, l.source.Text
	digitsAfter := func(prefixes ...string) {
		for _, prefix := range prefixes {
			if strings.HasPrefix(text[l.at:], prefix) && isDigit(text, l.at+len(prefix)) {
				l.at += len(prefix)
				for isDigit(text, l.at) {
					l.at++
				}
				return
			}
		}
	}
	digitsAfter("")
	digitsAfter(".")
	digitsAfter("e", "e+", "e-", "E", "E+", "E-")
	if r, _ := utf8.DecodeRuneInString(text[l.at:]); value.ContinuesName(r) {
		return token{}, l.errorf(start, "text that starts with a digit goes in double quotes")
	}
	return token{numberToken, text[start:l.at], start, l.at}, nil
}

func (l *lexer) quoted() (token, error) {
	start, text := l.at, l.source.Text
	var content strings.Builder
	for l.at++; l.at < len(text) && text[l.at] != '\n'; {
		r, size := utf8.DecodeRuneInString(text[l.at:])
		switch {
		case r == '"':
			l.at++
			return token{stringToken, norm.NFC.String(content.String()), start, l.at}, nil
		case r == utf8.RuneError && size == 1:
			return token{}, l.errorf(l.at, "this text is not valid UTF-8")
		case r == '\\':
			if r, size = unescape(text[l.at:]); size == 0 {
				return token{}, l.errorf(l.at,
					`unknown escape; the escapes are \", \\, \n, \t and \u with four hex digits`)
			}
		}
		content.WriteRune(r)
		l.at += size
	}
	return token{}, l.errorf(start, "this text lacks its closing \"")
}

func unescape(text string) (r rune, size int) {
	if len(text) < 2 || !strings.ContainsAny(text[1:2], `"\ntu`) {
		return 0, 0
	}
	r, _, rest, err := strconv.UnquoteChar(text, '"')
	if err != nil {
		return 0, 0
	}
	return r, len(text) - len(rest)
}
