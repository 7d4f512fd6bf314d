package cli

import (
	"fmt"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/review/access"
	"credence/internal/review/audit"
)

// section is a heading with the lists under it, for a terminal or for Markdown.
type section struct {
	title string
	lists []textList
}

type textList struct {
	sign, heading string
	items         []string
}

// impactSections has one for each group of readers that the change touches, and one for the findings.
func impactSections(impact *access.Impact, flags impactFlags) (sections []section) {
	for _, group := range impact.Groups() {
		s := section{title: diag.List(group.Names(impact.Readers))}
		for _, l := range changeLists(impact.On(group[0])) {
			if l.size() > 0 {
				s.lists = append(s.lists, textList{l.sign, l.heading(), l.shown(flags)})
			}
		}
		if len(s.lists) > 0 {
			sections = append(sections, s)
		}
	}
	findings := findingLists("+", "new", impact.Raised, flags)
	findings = append(findings, findingLists("-", "gone", impact.Mended, flags)...)
	if len(findings) > 0 {
		sections = append(sections, section{"findings", findings})
	}
	return sections
}

func findingLists(sign, word string, findings []audit.Finding, flags impactFlags) (lists []textList) {
	for len(findings) > 0 {
		var l changeList
		code := findings[0].Code
		for ; len(findings) > 0 && findings[0].Code == code; findings = findings[1:] {
			message, _, _ := strings.Cut(findings[0].Message, "\n")
			l.atoms = append(l.atoms, wording.Placed(message, findings[0].Place))
		}
		heading := fmt.Sprintf("%s: %s of %s", word, wording.Number(l.size()), code)
		lists = append(lists, textList{sign, heading, l.shown(flags)})
	}
	return lists
}

// verdict sums an impact up in a sentence.
func verdict(impact *access.Impact) string {
	gaining, touched := 0, 0
	for _, group := range impact.Groups() {
		effect := impact.On(group[0])
		if len(effect.Gained) > 0 {
			gaining += len(group)
		}
		if !effect.IsEmpty() {
			touched += len(group)
		}
	}
	all := wording.Count(len(impact.Readers), "reader")
	switch {
	case gaining > 0:
		return fmt.Sprintf("This change shows new values to %s of %s.", wording.Number(gaining), all)
	case touched > 0:
		return fmt.Sprintf("This change touches %s of %s, and shows a new value to none.", wording.Number(touched), all)
	}
	return fmt.Sprintf("This change alters nothing that is seen or believed, for %s.", all)
}

func (p *printer) impactTable(impact *access.Impact, flags impactFlags) {
	p.heading("impact", authorsView)
	for _, s := range impactSections(impact, flags) {
		p.line("%s", inert.Line(s.title))
		for _, l := range s.lists {
			p.line("  %s %s", l.sign, l.heading)
			for _, item := range l.items {
				p.line("      %s", inert.Line(item))
			}
		}
	}
	p.line("%s", verdict(impact))
}

func (p *printer) impactMarkdown(impact *access.Impact, flags impactFlags) {
	text := func(s string) string { return inert.Markdown(wording.Compact(s)) }
	p.line("## Impact on access\n\n**%s**", verdict(impact))
	for _, s := range impactSections(impact, flags) {
		p.line("\n### %s\n", text(s.title))
		for _, l := range s.lists {
			p.line("- %s", l.heading)
			for _, item := range l.items {
				p.line("  - %s", text(item))
			}
		}
	}
}
