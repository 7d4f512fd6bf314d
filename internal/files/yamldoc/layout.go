package yamldoc

import (
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// The characters that end a line for the library, and those that it takes for white space.
const (
	breaks = "\r\n\u0085\u2028\u2029"
	blanks = " \t" + breaks
)

const blockScalar = yaml.LiteralStyle | yaml.FoldedStyle

// span is a stretch of the text, in bytes.
type span struct{ start, end int }

// written is a node as it stands in the text. Its span starts at its anchor or tag.
type written struct {
	span
	node    *yaml.Node
	header  span // the | or > of a block scalar, with its indicators
	members []*member
	flow    bool // it is a collection in flow style
	bare    bool // it is a pair in a flow list, without braces
}

// member is an item of a list, or an entry of a mapping. Its span starts at its dash or key.
type member struct {
	span
	parent     *written
	key, value *written
	slot       int  // just past the dash or colon
	noColon    bool // it is a key alone
	comma      int  // the offset of the comma after it, or 0
}

// layout says where a document's nodes end and where its comments are, which the library does not.
type layout struct {
	text            string
	root            *written
	comments        []span
	keepsBlankLines bool // some block scalar does, by a + in its header
	at              int  // how far the scan has come
}

// scan follows the nodes through the text that they were parsed from.
func scan(text string, root *yaml.Node) *layout {
	l := &layout{text: text}
	for l.at = l.next(); l.atMarker(); l.at = l.next() {
		if l.text[l.at] == '%' {
			l.at = l.until(l.at, "#"+breaks)
		} else {
			l.at += len("---")
		}
	}
	l.root = l.node(root, false)
	l.next()
	return l
}

// atMarker reports whether a directive or a document's marker comes next.
func (l *layout) atMarker() bool {
	word := l.text[l.at:l.until(l.at, blanks)]
	return word == "---" || word == "..." || strings.HasPrefix(word, "%")
}

// until returns the offset of the first of some characters from an offset on, or the text's end.
func (l *layout) until(from int, characters string) int {
	if length := strings.IndexAny(l.text[from:], characters); length >= 0 {
		return from + length
	}
	return len(l.text)
}

// past returns the offset of the first character from an offset on that is not among some.
func (l *layout) past(from int, characters string) int {
	return len(l.text) - len(strings.TrimLeft(l.text[from:], characters))
}

// next returns where the next token starts, and notes the comments before it.
func (l *layout) next() int {
	at := l.past(l.at, blanks)
	for strings.HasPrefix(l.text[at:], "#") {
		at = l.past(l.comment(at), blanks)
	}
	return at
}

func (l *layout) comment(start int) (end int) {
	end = l.until(start, breaks)
	if len(l.comments) == 0 || l.comments[len(l.comments)-1].start < start {
		l.comments = append(l.comments, span{start, end})
	}
	return end
}

// take moves past the next token if it starts with an indicator.
func (l *layout) take(indicator string) bool {
	at := l.next()
	found := strings.HasPrefix(l.text[at:], indicator)
	if found {
		l.at = at + len(indicator)
	}
	return found
}

func (l *layout) node(n *yaml.Node, inFlow bool) *written {
	w := &written{node: n, span: span{start: l.next()}}
	isEmpty := n.Kind == yaml.ScalarNode && n.Value == "" && n.Style&^yaml.TaggedStyle == 0
	l.properties(n, !isEmpty && n.Kind == yaml.ScalarNode)
	switch {
	case isEmpty:
		w.start = min(w.start, l.at)
	case n.Kind == yaml.AliasNode:
		l.take("*" + n.Value)
	case n.Kind == yaml.ScalarNode:
		l.scalar(w)
	default:
		l.collection(w, inFlow)
	}
	w.end = l.at
	return w
}

// properties moves past a node's anchor and tag. The library does not record the tag ! alone.
func (l *layout) properties(n *yaml.Node, mayHaveBareTag bool) {
	anchored := n.Anchor != "" && l.take("&"+n.Anchor)
	if (mayHaveBareTag || n.Style&yaml.TaggedStyle != 0) && l.take("!") {
		l.at = l.until(l.at, blanks)
	}
	if n.Anchor != "" && !anchored {
		l.take("&" + n.Anchor)
	}
}

func (l *layout) scalar(w *written) {
	l.at = l.next()
	switch {
	case w.node.Style&yaml.DoubleQuotedStyle != 0:
		l.take(`"`)
		for l.at = l.until(l.at, `"\`); strings.HasPrefix(l.text[l.at:], `\`); {
			l.at = l.until(min(l.at+2, len(l.text)), `"\`)
		}
		l.take(`"`)
	case w.node.Style&yaml.SingleQuotedStyle != 0:
		for strings.HasPrefix(l.text[l.at:], "'") { // a doubled quote ends one stretch and starts the next
			l.at = min(l.until(l.at+1, "'")+1, len(l.text))
		}
	case w.node.Style&blockScalar != 0:
		l.block(w)
	default:
		l.spell(w.node.Value)
	}
}

// spell moves past the characters of a value, which differs from its text only in white space.
func (l *layout) spell(value string) {
	for _, r := range value {
		if !strings.ContainsRune(blanks, r) {
			l.at = min(l.past(l.at, blanks)+utf8.RuneLen(r), len(l.text))
		}
	}
}

// block moves to the end of the last line that counts in a block scalar.
func (l *layout) block(w *written) {
	w.header = span{l.at, l.past(l.at, "|>+-123456789")}
	l.at = w.header.end
	l.keepsBlankLines = l.keepsBlankLines || strings.Contains(l.text[w.header.start:l.at], "+")
	if at := l.past(l.at, " \t"); strings.HasPrefix(l.text[at:], "#") {
		l.at = l.comment(at)
	}
	value := w.node.Value
	l.spell(value)
	l.at = l.lineEnd(l.at)
	words := strings.TrimRight(value, blanks)
	blankLines := strings.Count(strings.TrimSuffix(value[len(words):], "\n"), "\n")
	if words == "" && value != "" {
		blankLines++
	}
	for range blankLines {
		l.at = l.lineEnd(l.nextLine(l.at))
	}
}

func (l *layout) collection(w *written, inFlow bool) {
	opener, closer := "[", "]"
	width := 1
	if w.node.Kind == yaml.MappingNode {
		opener, closer = "{", "}"
		width = 2
	}
	w.flow = inFlow || w.node.Style&yaml.FlowStyle != 0
	w.bare = w.flow && !l.take(opener)
	for nodes := range slices.Chunk(w.node.Content, width) {
		m := &member{parent: w, span: span{start: l.next()}}
		if width == 2 {
			if w.flow || l.text[m.start:l.until(m.start, blanks)] == "?" {
				l.take("?")
			}
			m.key = l.node(nodes[0], w.flow)
			m.noColon = !l.take(":")
		} else if !w.flow {
			l.take("-")
		}
		m.slot = l.at
		m.value = l.node(nodes[width-1], w.flow)
		m.end = l.at
		if w.flow && m.end == m.slot && !m.noColon {
			m.end = l.past(m.end, " ") // a comma that touched the colon would join the key
			m.value.end = m.end
		}
		if w.flow && !w.bare && l.take(",") {
			m.comma = l.at - 1
		}
		w.members = append(w.members, m)
	}
	if w.flow && !w.bare {
		l.take(closer)
	}
}

func (l *layout) lineEnd(at int) int { return l.until(at, breaks) }

// nextLine returns the start of the line after the one that holds an offset, or the text's end.
func (l *layout) nextLine(at int) int {
	at = l.lineEnd(at)
	if strings.HasPrefix(l.text[at:], "\r\n") {
		return at + len("\r\n")
	}
	_, size := utf8.DecodeRuneInString(l.text[at:])
	return at + size
}

// spacesBefore returns where the spaces before an offset start, and whether a line starts there too.
func (l *layout) spacesBefore(at int) (start int, startsLine bool) {
	before := strings.TrimRight(l.text[:at], " \t")
	last, _ := utf8.DecodeLastRuneInString(before)
	return len(before), before == "" || strings.ContainsRune(breaks, last)
}

// endsLine reports whether only spaces, and perhaps a comment, follow an offset on its line.
func (l *layout) endsLine(at int) bool {
	next, size := utf8.DecodeRuneInString(l.text[l.past(at, " \t"):])
	return size == 0 || strings.ContainsRune("#"+breaks, next)
}

// margin returns spaces that reach the column of an offset.
func (l *layout) margin(at int) string {
	line := l.text[strings.LastIndexAny(l.text[:at], "\r\n")+1 : at]
	return strings.Repeat(" ", utf8.RuneCountInString(line))
}

func (l *layout) commentsIn(s span) []span {
	from := func(offset int) int {
		at, _ := slices.BinarySearchFunc(l.comments, offset, func(c span, offset int) int { return c.start - offset })
		return at
	}
	return l.comments[from(s.start):from(s.end)]
}
