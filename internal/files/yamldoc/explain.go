package yamldoc

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
)

const (
	quoteIt      = "quote it, as in query: \"s[p(K : a -C-> V)]\""
	blockIt      = "YAML misreads these clauses; write a | after the key's colon, and indent the clauses below it"
	noBreakSpace = "this line is indented with no-break spaces, as documents and web pages have them; " +
		"retype them as plain spaces"
)

var goalKeys = []string{"query", "tx", "clauses", "global"}

func holdsGoal(key string) bool { return slices.Contains(goalKeys, key) }

// continuesGoal reports whether, in a flow mapping, entry is the rest of an unquoted goal in the entry before it.
func continuesGoal(before, entry Entry) bool {
	return holdsGoal(before.Name) && before.Value.Style == 0 && strings.ContainsAny(entry.Name, "()")
}

// explain turns the YAML library's error into one that names the likely cause.
func explain(source *diag.Source, err error) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	line := 1
	if match := regexp.MustCompile(`(?s)^line (\d+): (.*)`).FindStringSubmatch(message); match != nil {
		line, _ = strconv.Atoi(match[1]) // digits
		message = match[2]
	}
	if strings.Contains(message, "exceeded max depth") {
		return diag.At(source.At(source.Offset(line, 1)), diag.Limit, "YAML may nest only %d deep", maxDepth)
	}
	if at := strings.IndexFunc(source.Text, isForbidden); at >= 0 {
		return diag.At(source.At(at), diag.Scenario, "YAML allows no control character; "+
			"remove it, or write it as an escape such as \\u001b inside quoted text")
	}
	if match := unknownAnchor().FindStringSubmatch(message); match != nil {
		const undefined = "no anchor &%s stands before this alias; define it above, or quote text that starts with *"
		return diag.At(source.At(firstAlias(source.Text, match[1])), diag.Scenario, undefined, match[1])
	}
	if strings.Contains(message, "incompatible YAML document") {
		at := max(strings.Index(source.Text, "%YAML"), 0)
		return diag.At(source.At(at), diag.Scenario, "this version of YAML is unknown; write %%YAML 1.2")
	}
	// The library names the line where a construct began, or one near the fault.
	for _, near := range []int{line, line + 1, line + 2, line - 1} {
		start := source.Offset(near, 1)
		text, _, _ := strings.Cut(source.Text[start:], "\n")
		if column, cause := slip(text); cause != "" {
			return diag.At(source.At(start+column), diag.Scenario, "%s", cause)
		}
	}
	lineStart := source.Offset(line, 1)
	tab := regexp.MustCompile(`(?m)^ *\t`).FindStringIndex(source.Text[lineStart:])
	if tab != nil && strings.Contains(message, "tab") {
		return diag.At(source.At(lineStart+tab[1]-1), diag.Scenario, "YAML allows no tab in indentation; use spaces")
	}
	// Clauses without a |, or not indented under it.
	looseClauses := regexp.MustCompile(`(?m)^(?:clauses|global): *(?:\r?\n +|\|[-+]? *\r?\n)([^\s#"'-])`)
	if at := looseClauses.FindStringSubmatchIndex(source.Text); at != nil {
		if pos := source.At(at[2]); pos.Place().Line <= line+1 {
			return diag.At(pos, diag.Scenario, "%s", blockIt)
		}
	}
	start := source.Offset(line, 1)
	start = len(source.Text) - len(strings.TrimLeft(source.Text[start:], " "))
	return diag.At(source.At(start), diag.Scenario, "this is not valid YAML, here or just below: %s", message)
}

func isForbidden(r rune) bool {
	return unicode.IsControl(r) && !strings.ContainsRune(blanks, r) || r == 0xfffe || r == 0xffff
}

var (
	unknownAnchor = lazy.Regexp(`^unknown anchor '(.*)' referenced`)
	aliasLike     = lazy.Regexp(`\*[\w-]+`)
)

// firstAlias returns the offset of the first alias with a name. The library gives no place for it, and the same
// letters may stand in a comment or a text, so each candidate is renamed after its offset for the library to name.
func firstAlias(text, name string) (offset int) {
	var renamed strings.Builder
	copied := 0
	for _, at := range aliasLike().FindAllStringIndex(text, -1) {
		if text[at[0]+1:at[1]] == name {
			renamed.WriteString(text[copied:at[1]] + "--" + strconv.Itoa(at[0]))
			copied = at[1]
		}
	}
	if _, err := decode(renamed.String() + text[copied:]); err != nil {
		_, _ = fmt.Sscanf(err.Error(), "yaml: unknown anchor '"+name+"--%d", &offset) // or else the file's start
	}
	return offset
}

// slip finds a common mistake in one line.
func slip(line string) (column int, cause string) {
	indent := len(line) - len(strings.TrimLeft(line, " "))
	switch {
	case strings.HasPrefix(line[indent:], "\t"):
		return indent, "YAML allows no tab in indentation; use spaces"
	case strings.HasPrefix(line[indent:], "\u00a0"):
		return indent, noBreakSpace
	}
	for _, known := range [][2]string{
		{"^(```)", "these backticks come from Markdown; delete the line"},
		{`^[\s-]*\w+:(\x{a0})`, "this is a no-break space; retype it as a plain one"},
		{`^\w+(:)[^\s]`, "YAML needs a space after this colon"},
		{`:\s+"[A-Za-z]:(\\)`, "YAML takes a backslash in double quotes for an escape; write the path with / instead"},
		{`(?:separator|decimal):\s+([,|])`, "quote this character"},
		{
			`^\s*(?:aliases|levels|clearance|-).*[{\[,].*[\s\[]\w+(\{)[\w,. ]+\}\s*[,}\]]`,
			"YAML takes the braces of this label for its own; quote the label",
		},
	} {
		at := regexp.MustCompile(known[0]).FindStringSubmatchIndex(line)
		if at != nil && !strings.Contains(line, "query:") {
			return at[2], known[1]
		}
	}
	match := regexp.MustCompile(`(?:^[\s-]*|[{,]\s*)(\w+):\s+([^\s"'|>&*#{].*)`).FindStringSubmatchIndex(line)
	if goal := regexp.MustCompile(`\b(query|tx):\s+([^\s"'|>&*#].*)`).FindStringSubmatchIndex(line); goal != nil {
		match = goal
	}
	if match == nil {
		return 0, ""
	}
	key := line[match[2]:match[3]]
	value := line[match[4]:match[5]]
	inFlow := strings.Contains(line[:match[2]], "{")
	switch {
	case opensCurlyQuote(value):
		return match[4], "YAML does not take curly quotes for quotes; write straight ones (\")"
	case key == "clauses" || key == "global":
		return match[4], blockIt
	case holdsGoal(key) && (strings.Contains(value, ": ") || inFlow):
		return match[4], "YAML reads \": \", brackets and commas in this goal as its own syntax; " + quoteIt
	case !inFlow && value[0] != '[' && strings.Contains(value, ": "):
		return match[4], "YAML takes the \": \" in this text for another key; quote the text"
	}
	return 0, ""
}
