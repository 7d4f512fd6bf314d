package yamldoc

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// splicer replaces, inserts and removes stretches of a text. Comments inside them stay.
type splicer struct {
	*layout
	*renderer
	newline string
	splices []splice
	reached int // the furthest end of any splice
}

type splice struct {
	span
	text string
}

func newSplicer(l *layout) *splicer {
	return &splicer{layout: l, renderer: newRenderer(l), newline: lineBreak(l.text)}
}

// lineBreak returns what ends the first line of text.
func lineBreak(text string) string {
	at := strings.IndexAny(text, "\r\n")
	switch {
	case at < 0:
		return "\n"
	case strings.HasPrefix(text[at:], "\r\n"):
		return "\r\n"
	default:
		return text[at : at+1]
	}
}

func (s *splicer) put(start, end int, text string) {
	s.splices = append(s.splices, splice{span{start, end}, text})
	s.reached = max(s.reached, end)
}

func (s *splicer) result() (string, error) {
	slices.SortStableFunc(s.splices, func(a, b splice) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	var text strings.Builder
	copied := 0
	for _, splice := range s.splices {
		text.WriteString(s.text[copied:max(copied, splice.start)]) // two splices may both claim the spaces between them
		if copied == len(s.text) && strings.HasSuffix(text.String(), s.newline) {
			splice.text = strings.TrimPrefix(splice.text, s.newline) // the last line has been ended already
		}
		text.WriteString(splice.text)
		copied = max(copied, splice.end)
		if strings.HasPrefix(s.text[copied:], "#") && strings.TrimRight(splice.text, blanks) == splice.text {
			text.WriteString(" ") // or else the comment would join the text before it
		}
	}
	return text.String() + s.text[copied:], s.err
}

// indented returns lines, each after a line break and a margin.
func (s *splicer) indented(margin string, lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(s.newline + margin + line)
	}
	return text.String()
}

// swap puts text in the place of a stretch in m, and after it the comments that the stretch held.
func (s *splicer) swap(m *member, old span, text string) {
	comments := s.commentsIn(old)
	if len(comments) == 0 {
		s.put(old.start, old.end, text)
		return
	}
	var kept strings.Builder
	margin := s.margin(m.start)
	for i, comment := range comments {
		start, startsLine := s.spacesBefore(comment.start)
		switch {
		case startsLine:
			kept.WriteString(s.newline + s.text[start:comment.end])
		case i == 0:
			kept.WriteString(cmp.Or(s.text[start:comment.start], " ") + s.text[comment.start:comment.end])
		default:
			kept.WriteString(s.newline + margin + s.text[comment.start:comment.end])
		}
	}
	if next := s.past(old.end, " \t"); m.parent.flow || next < s.lineEnd(next) {
		kept.WriteString(s.newline + margin)
		old.end = next
	}
	s.put(old.start, old.end, text+kept.String())
}

// replace writes want in the place of old, which is the key or the value of m. An anchor stays.
func (s *splicer) replace(m *member, old *written, want *yaml.Node) {
	if old == m.key {
		s.swap(m, old.span, s.inline(want, true))
		return
	}
	inFlow := m.parent.flow
	if len(old.members) > 0 || old.node.Kind == yaml.ScalarNode {
		want = styledLike(old.node, want)
	}
	if !inFlow && s.replaceLiteral(m, old, want) {
		return
	}
	var head string
	var body []string
	if inFlow || len(s.commentsIn(span{m.slot, old.end})) > 0 {
		head = s.inline(want, inFlow)
	} else {
		head, body = s.value(want, m.key == nil && old.node.Anchor == "")
	}
	stretch := old.span
	head = anchorOf(old.node, head)
	if len(body) > 0 || !old.flow && old.members != nil || !inFlow && m.key == nil {
		stretch.start = m.slot
	}
	if stretch.start == m.slot && head != "" && (m.key != nil || !inFlow) {
		head = " " + head
	}
	if m.noColon && inFlow {
		head = ":" + head
	} else if m.noColon {
		head = s.newline + s.margin(m.start) + ":" + head
	}
	s.swap(m, stretch, head)
	if len(body) > 0 {
		end := s.lineEnd(old.end)
		s.put(end, end, s.indented(s.margin(m.start), body))
	}
}

// anchorOf returns text behind the anchor of n, if it has one.
func anchorOf(n *yaml.Node, text string) string {
	if n.Anchor == "" {
		return text
	}
	return strings.TrimSuffix("&"+n.Anchor+" "+text, " ")
}

// insert adds members after m. A list's have no keys.
func (s *splicer) insert(m *member, keys, values []*yaml.Node) {
	if len(values) == 0 {
		return
	}
	lines := s.members(m, keys, values)
	if !m.parent.flow {
		s.closeBlockScalar(m)
		end := s.lineEnd(m.end)
		s.put(end, end, s.indented(s.margin(m.start), lines))
		return
	}
	after := max(m.end, m.comma+1)
	if _, startsLine := s.spacesBefore(m.start); !startsLine || !s.endsLine(after) {
		s.put(m.end, m.end, ", "+strings.Join(lines, ", "))
		return
	}
	margin := s.newline + s.margin(m.start)
	text := margin + strings.Join(lines, ","+margin)
	if m.comma == 0 {
		s.put(m.end, m.end, ",")
	} else {
		text += ","
	}
	s.put(s.lineEnd(after), s.lineEnd(after), text)
}

// prepend adds items before the first of a list.
func (s *splicer) prepend(first *member, values []*yaml.Node) {
	if len(values) == 0 {
		return
	}
	separator := ", "
	if !first.parent.flow {
		separator = s.newline + s.margin(first.start)
	}
	s.put(first.start, first.start, strings.Join(s.members(first, nil, values), separator)+separator)
}

// remove takes out some of a collection's members, but never all. It comes before an insertion at the end.
func (s *splicer) remove(members []*member, isGone func(index int) bool) {
	last := len(members) - 1
	for isGone(last) {
		last--
	}
	for i, m := range members {
		if isGone(i) {
			s.removeMember(m, i > last)
		}
	}
	// The last comma goes, unless the collection ended with one.
	if m := members[last]; m.comma > 0 && members[len(members)-1].comma == 0 {
		s.put(m.comma, m.comma+1, "")
		m.comma = 0
	}
}

func (s *splicer) removeMember(m *member, atEnd bool) {
	stretch := span{m.start, max(m.end, m.comma+1)}
	spaces, startsLine := s.spacesBefore(m.start)
	endsLine := s.endsLine(stretch.end)
	switch {
	case startsLine && endsLine:
		s.removeLines(m, span{spaces, s.lineEnd(stretch.end)})
		return
	case atEnd && !startsLine:
		stretch.start = spaces
	case !endsLine && !atEnd:
		stretch.end = s.past(stretch.end, " \t")
	}
	s.swap(m, stretch, "")
}

// removeLines takes out the lines that m fills. Its comments stay at its margin, and so do the deeper ones that
// follow it, which a block scalar above would take in.
func (s *splicer) removeLines(m *member, lines span) {
	margin := s.text[lines.start:m.start]
	for at := s.nextLine(lines.end); at < len(s.text) && s.endsLine(at); at = s.nextLine(at) {
		if s.keepsBlankLines || s.past(at, " ")-at > len(margin) {
			lines.end = s.lineEnd(at)
		}
	}
	var kept []string
	for _, comment := range s.commentsIn(lines) {
		kept = append(kept, margin+s.text[comment.start:comment.end])
	}
	// The break before the lines goes with them, since something may be added at their end.
	_, size := utf8.DecodeLastRuneInString(s.text[:lines.start])
	switch {
	case len(kept) > 0 || lines.end == len(s.text):
	case lines.start == 0:
		lines.end = s.nextLine(lines.end)
	case strings.HasSuffix(s.text[:lines.start], "\r\n"):
		lines.start -= len("\r\n")
	default:
		lines.start -= size
	}
	s.put(lines.start, lines.end, strings.Join(kept, s.newline))
}
