package yamldoc

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// replaceLiteral writes lines of text as a literal block, if they can be, and reports whether it did.
// Lines that a literal block had before keep their bytes.
func (s *splicer) replaceLiteral(m *member, old *written, want *yaml.Node) bool {
	wasBlock := old.node.Style&blockScalar != 0
	if !suitsLiteral(want) || m.noColon || !wasBlock && !strings.Contains(want.Value, "\n") {
		return false
	}
	header := span{m.slot, old.end}
	indent := len(s.margin(m.start)) + s.step
	if wasBlock {
		header = old.header
	}
	if len(s.commentsIn(header)) > 0 {
		return false
	}
	content := span{s.lineEnd(header.end), s.lineEnd(old.end)}
	known, oldIndent := s.literalLines(old, content)
	if oldIndent > 0 {
		indent = oldIndent
	} else {
		indent = max(indent, s.indentOfRemarks(content.end)+1)
	}
	indicator := literalIndicator(want.Value)
	if !wasBlock {
		s.put(header.start, header.end, " "+anchorOf(old.node, indicator))
	} else if oldIndent == 0 || !suitsLiteral(old.node) || s.strips(old) != (indicator == "|-") {
		s.put(old.header.start, old.header.end, indicator)
	}
	var text strings.Builder
	for line := range strings.SplitSeq(strings.TrimSuffix(want.Value, "\n"), "\n") {
		spellings := known[line]
		switch {
		case len(spellings) > 0:
			text.WriteString(spellings[0])
			known[line] = spellings[1:]
		case line == "":
			text.WriteString(s.newline)
		default:
			text.WriteString(s.newline + strings.Repeat(" ", indent) + line)
		}
	}
	if content.end == len(s.text) && strings.HasSuffix(want.Value, "\n") {
		text.WriteString(s.newline)
	}
	s.put(content.start, content.end, text.String())
	return true
}

// suitsLiteral reports whether a literal block can hold n, with no indicator of indentation or of blank lines to keep.
func suitsLiteral(n *yaml.Node) bool {
	needsEscape := func(r rune) bool { return r != '\n' && strings.ContainsRune(breaks+"\ufeff", r) || isForbidden(r) }
	first := strings.TrimLeft(n.Value, "\n")
	return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!str" && !strings.ContainsFunc(n.Value, needsEscape) &&
		first != "" && first[0] != ' ' && first[0] != '\t' && !strings.HasSuffix(n.Value, "\n\n")
}

func literalIndicator(value string) string {
	if strings.HasSuffix(value, "\n") {
		return "|"
	}
	return "|-"
}

// strips reports whether a block scalar drops its last line break.
func (s *splicer) strips(block *written) bool {
	return strings.Contains(s.text[block.header.start:block.header.end], "-")
}

// literalLines returns how each line of a literal block is written, with the break before it, and the block's
// indentation. Any other node has neither.
func (s *splicer) literalLines(old *written, content span) (spellings map[string][]string, indent int) {
	if old.node.Style&yaml.LiteralStyle == 0 {
		return nil, 0
	}
	spellings = map[string][]string{}
	at := content.start
	for line := range strings.SplitSeq(strings.TrimSuffix(old.node.Value, "\n"), "\n") {
		start := s.nextLine(at)
		end := s.lineEnd(start)
		if line != "" {
			indent = end - start - len(line)
		}
		spellings[line] = append(spellings[line], s.text[at:end])
		at = end
	}
	return spellings, indent
}

// indentOfRemarks returns the deepest indentation of the blank lines and comments after an offset's line.
// A literal block above them must lie deeper, or it would take them in.
func (s *splicer) indentOfRemarks(at int) (deepest int) {
	for at = s.nextLine(at); at < len(s.text) && s.endsLine(at); at = s.nextLine(at) {
		deepest = max(deepest, s.past(at, " ")-at)
	}
	return deepest
}

// closeBlockScalar prepares for a line after m. A block scalar that ends the file without a line break would gain one.
func (s *splicer) closeBlockScalar(m *member) {
	last := m.value
	for len(last.members) > 0 {
		last = last.members[len(last.members)-1].value
	}
	if last.node.Style&blockScalar != 0 && last.end == len(s.text) && s.reached < last.end {
		header := strings.NewReplacer("+", "", "-", "").Replace(s.text[last.header.start:last.header.end])
		s.put(last.header.start, last.header.end, header+"-")
	}
}
