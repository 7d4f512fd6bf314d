package yamldoc

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"credence/internal/base/lazy"
)

const quoted = yaml.SingleQuotedStyle | yaml.DoubleQuotedStyle

// renderer spells new nodes in the manner of a document. It keeps its first fault in err.
type renderer struct {
	step   int  // how much further in a nested block starts
	isJSON bool // and so it must stay
	err    error
}

func newRenderer(l *layout) *renderer {
	r := &renderer{step: defaultStep, isJSON: json.Valid([]byte(l.text))}
	for _, m := range l.root.members {
		if nested := m.value; !nested.flow && len(nested.members) > 0 {
			r.step = max(len(l.margin(nested.members[0].start))-len(l.margin(m.start)), defaultStep)
			break
		}
	}
	return r
}

// standalone returns a copy of n without anchors, aliases, merge keys and comments, each scalar on one line.
func (r *renderer) standalone(n *yaml.Node, inFlow bool) *yaml.Node {
	n = Resolve(n)
	copied := &yaml.Node{Kind: n.Kind, Style: n.Style, Tag: n.Tag, Value: n.Value}
	inFlow = inFlow || n.Style&yaml.FlowStyle != 0
	switch {
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			copied.Content = append(copied.Content, r.standalone(item, inFlow))
		}
	case n.Kind == yaml.MappingNode:
		for _, entry := range entriesOf(n) {
			copied.Content = append(copied.Content, r.standalone(entry.Key, inFlow), r.standalone(entry.Value, inFlow))
		}
	case IsNull(n):
		copied.Value = cmp.Or(n.Value, "null")
	case n.Style&blockScalar != 0 || strings.ContainsAny(n.Value, breaks) || r.isJSON && n.Tag == "!!str":
		copied.Style = n.Style&yaml.TaggedStyle | yaml.DoubleQuotedStyle
	}
	if inFlow && n.Kind != yaml.ScalarNode {
		copied.Style |= yaml.FlowStyle
	}
	return copied
}

func (r *renderer) lines(n *yaml.Node) []string {
	text, err := encode(r.standalone(n, false), r.step)
	r.err = cmp.Or(r.err, err)
	spelled := strings.TrimSuffix(string(text), "\n")
	if r.isJSON {
		spelled = anyEscape().ReplaceAllStringFunc(spelled, jsonEscape)
	}
	return strings.Split(spelled, "\n")
}

var anyEscape = lazy.Regexp(`\\(x\w{2}|u\w{4}|U\w{8}|.)`)

// jsonEscape respells an escape that only YAML has. It writes no surrogate pair, which only JSON has.
func jsonEscape(escape string) string {
	var character string
	if json.Valid([]byte(`"`+escape+`"`)) || yaml.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
		return escape
	}
	if code, _ := utf8.DecodeRuneInString(character); utf16.RuneLen(code) == 1 {
		return fmt.Sprintf(`\u%04X`, code)
	}
	return character
}

// inline spells n on one line, for a place in a flow collection or outside any.
func (r *renderer) inline(n *yaml.Node, inFlow bool) string {
	n = Resolve(n)
	if n.Kind == yaml.ScalarNode && !inFlow {
		return r.lines(n)[0]
	}
	return strings.TrimSuffix(strings.TrimPrefix(r.lines(Sequence(true, n))[0], "["), "]")
}

// value spells n after a colon or a dash: what stays on that line, and the lines below from the member's margin on.
// A compact block starts on the dash's own line.
func (r *renderer) value(n *yaml.Node, compact bool) (head string, body []string) {
	if len(n.Content) == 0 || n.Style&yaml.FlowStyle != 0 {
		return r.inline(n, false), nil
	}
	untagged := *n
	untagged.Style, untagged.Tag = 0, ""
	body, indent := r.lines(&untagged), r.step
	if compact {
		head, body = body[0], body[1:]
		indent = len("- ")
	}
	for i, line := range body {
		body[i] = strings.Repeat(" ", indent) + line
	}
	return head, body
}

// members spells new members beside a sibling: a text for each in a flow collection, and else their lines.
func (r *renderer) members(sibling *member, keys, values []*yaml.Node) (lines []string) {
	for i, value := range values {
		lead := "-"
		value = Resolve(value)
		if keys != nil {
			lead = r.inline(keys[i], true) + ":"
		} else {
			value = styledLike(sibling.value.node, value)
		}
		switch {
		case sibling.parent.flow && keys == nil:
			lines = append(lines, r.inline(value, true))
		case sibling.parent.flow:
			lines = append(lines, lead+" "+r.inline(value, true))
		default:
			head, body := r.value(value, keys == nil)
			lines = append(append(lines, strings.TrimSuffix(lead+" "+head, " ")), body...)
		}
	}
	return lines
}

// styledLike returns n in the style of a model of its kind: its quotes, or its choice of block or flow.
func styledLike(model, n *yaml.Node) *yaml.Node {
	if model.Kind != n.Kind || n.Kind == yaml.ScalarNode && (n.Tag != "!!str" || model.Style&quoted == 0) {
		return n
	}
	styled := *n
	styled.Style = model.Style &^ yaml.TaggedStyle
	return &styled
}
