package ink

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var operators = []string{"->>", "=>>", ":-", "->", "=>", "<<", "::", "!=", "<=", ">="}

// labelPredicates are the built-in ones whose arguments are labels.
var labelPredicates = []string{"clearance", "dominates", "level", "order"}

// token is a piece of a clause. Together the tokens spell all of it.
type token struct {
	text    string
	depth   int  // how many brackets are open before it
	isLabel bool // it stands where a label does
}

// scan is more forgiving than the language's lexer, since it also meets prose, and text that has been cut short.
func scan(text string) (tokens []token) {
	var open []int // the brackets, by their place in tokens
	for text != "" {
		t := token{text: text[:tokenLength(text)], depth: len(open)}
		text = text[len(t.text):]
		at := len(tokens)
		switch {
		case t.text == "(" || t.text == "[" || t.text == "{":
			open = append(open, at)
		case t.text == ")" || t.text == "]" || t.text == "}":
			open = open[:max(0, len(open)-1)]
		case t.text == ":" && len(open) > 1:
			markLevel(tokens, open[len(open)-2], open[len(open)-1])
		case t.text == "->" && at > 1 && tokens[at-2].text == "-":
			tokens[at-1].isLabel = true
		case isTerm(t.text):
			inside := len(open) > 0 && open[len(open)-1] > 0
			isArgument := inside && slices.Contains(labelPredicates, tokens[open[len(open)-1]-1].text)
			t.isLabel = isArgument || strings.HasSuffix(t.text, "}")
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// markLevel marks what stands before "[relation(key :", which tells an m-atom from an object's method.
func markLevel(tokens []token, outer, inner int) {
	if outer > 0 && inner == outer+2 && tokens[outer].text == "[" && tokens[inner].text == "(" {
		tokens[outer-1].isLabel = true
	}
}

func tokenLength(text string) int {
	length := strings.IndexFunc(text, func(r rune) bool { return !isOfWord(r) })
	switch {
	case length < 0:
		return len(text)
	case text[0] == '"':
		length = quotedLength(text)
	case length == 0:
		for _, operator := range operators {
			if strings.HasPrefix(text, operator) {
				return len(operator)
			}
		}
		_, length = utf8.DecodeRuneInString(text)
		return length
	}
	return length + bracedLength(text[length:])
}

func quotedLength(text string) int {
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(text)
}

// bracedLength measures the compartments that text starts with. The braces of an aggregate hold a colon.
func bracedLength(text string) int {
	for at := 1; at < len(text) && text[0] == '{'; at++ {
		switch text[at] {
		case '"':
			at += quotedLength(text[at:]) - 1
		case '}':
			return at + 1
		case '{', ':':
			return 0
		}
	}
	return 0
}

func isOfWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

func isTerm(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return first == '"' || isOfWord(first)
}

func isVariable(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return first == '_' || unicode.IsUpper(first)
}

// unquoted takes the quotes off a label or its level.
func unquoted(text string) string {
	if prefix, err := strconv.QuotedPrefix(text); err == nil {
		level, _ := strconv.Unquote(prefix) // QuotedPrefix has checked it
		return level + text[len(prefix):]
	}
	return text
}

// LabelVariables lists the variables of a clause or a goal that stand where a label does.
func LabelVariables(text string) (names []string) {
	for _, t := range scan(text) {
		if t.isLabel && isVariable(t.text) {
			names = append(names, t.text)
		}
	}
	return names
}
