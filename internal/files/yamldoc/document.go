// Package yamldoc reads a YAML file into nodes whose faults can be reported at their place, and
// edits its text without disturbing the rest.
package yamldoc

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
)

// The limits on what a file may stand for once its aliases are expanded.
const (
	maxDepth     = 64
	maxExpansion = 16 << 20 // bytes, beyond the size of the file
)

// Document is a parsed file. Its readers keep the first fault in Err and go on with empty
// results, so that callers check once.
type Document struct {
	Source *diag.Source
	Root   *yaml.Node
	Size   int // about as many bytes as it has with its aliases expanded
	Err    error
}

// Parse reads source, which must hold one document.
func Parse(source *diag.Source) (*Document, error) {
	d := &Document{Source: source}
	roots, err := decode(source.Text)
	switch {
	case len(roots) > 1:
		d.Fail(roots[1], diag.Scenario, "a second document starts here, and a file holds one scenario; remove the ---")
		return nil, d.Err
	case err != nil:
		return nil, explain(source, err)
	case len(roots) == 0:
		const empty = `this scenario is empty; "credence examples mission" prints one to start from`
		return nil, diag.At(source.At(0), diag.Scenario, empty)
	}
	d.Root = roots[0]
	d.Size = d.measure(d.Root, 0, map[*yaml.Node]int{})
	return d, d.Err
}

// decode returns the first two documents of text that are not empty.
func decode(text string) (roots []*yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(asVersion11(text)))
	for len(roots) < 2 {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return roots, err
		}
		if root := document.Content[0]; !IsNull(root) {
			roots = append(roots, root)
		}
	}
	return roots, nil
}

var versionDirective = lazy.Regexp(`\A(?:[ \t]*(?:#[^\r\n]*)?[\r\n]|%[^\r\n]*[\r\n])*?%YAML[ \t]+1\.(\d)\s`)

// asVersion11 respells a directive such as %YAML 1.2, since the library refuses all but 1.1. No position moves.
func asVersion11(text string) string {
	if at := versionDirective().FindStringSubmatchIndex(text); at != nil {
		return text[:at[2]] + "1" + text[at[3]:]
	}
	return text
}

// measure returns the size of n with its aliases expanded, and refuses what is past a limit.
func (d *Document) measure(n *yaml.Node, depth int, anchored map[*yaml.Node]int) int {
	if depth > maxDepth {
		d.Fail(n, diag.Limit, "YAML may nest only %d deep", maxDepth)
	}
	size := len(n.Value) + 1
	if n.Kind == yaml.AliasNode {
		size = anchored[n.Alias]
		if size == 0 {
			d.Fail(n, diag.Limit, "this alias refers to something that holds it, so it would expand for ever")
		}
	}
	for i := 0; i < len(n.Content) && d.Err == nil; i++ {
		size += d.measure(n.Content[i], depth+1, anchored)
		if size > maxExpansion+2*len(d.Source.Text) {
			d.Fail(n.Content[i], diag.Limit,
				"YAML aliases may add only %d MiB to a file; write the content out", maxExpansion>>20)
		}
	}
	if n.Anchor != "" {
		anchored[n] = size
	}
	return size
}

// Pos returns where n starts.
func (d *Document) Pos(n *yaml.Node) diag.Pos { return d.Source.At(d.Source.Offset(n.Line, n.Column)) }

// Fail records a fault at n, unless there is one already.
func (d *Document) Fail(n *yaml.Node, code, format string, args ...any) {
	if d.Err == nil {
		d.Err = diag.At(d.Pos(n), code, format, args...)
	}
}

// Resolve follows an alias.
func Resolve(n *yaml.Node) *yaml.Node {
	if n != nil && n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// IsNull reports whether n is absent or null.
func IsNull(n *yaml.Node) bool { return n == nil || Resolve(n).Tag == "!!null" }

// Entry is a key of a mapping, and its value.
type Entry struct {
	Name       string
	Key, Value *yaml.Node
}

// Entries returns those of a mapping, merged ones included. Null has none.
func (d *Document) Entries(n *yaml.Node, what string) (entries []Entry) {
	n = Resolve(n)
	if IsNull(n) || d.Err != nil {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		d.Fail(n, diag.Scenario, "%s must be a mapping, written key: value with a space after the colon", what)
		return nil
	}
	seen := map[string]bool{}
	var merged []Entry
	for pair := range slices.Chunk(n.Content, 2) {
		key, value := pair[0], Resolve(pair[1])
		if key.Tag == "!!merge" {
			for _, source := range d.List(value) {
				merged = append(merged, d.Entries(source, "what << merges")...)
			}
			continue
		}
		name := d.Name(key, "a key")
		if seen[name] {
			d.Fail(key, diag.Scenario, "the key %q stands twice in %s; keep one", name, what)
		}
		seen[name] = true
		entries = append(entries, Entry{name, key, value})
	}
	for _, entry := range merged {
		if !seen[entry.Name] {
			seen[entry.Name] = true
			entries = append(entries, entry)
		}
	}
	return entries
}

// Fields returns the values of a mapping whose keys must be among known.
func (d *Document) Fields(n *yaml.Node, what string, known ...string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	entries := d.Entries(n, what)
	for i, entry := range entries {
		fields[entry.Name] = entry.Value
		switch {
		case slices.Contains(known, entry.Name):
		case i > 0 && Resolve(n).Style == yaml.FlowStyle && continuesGoal(entries[i-1], entry):
			d.Fail(entries[i-1].Value, diag.Scenario, "YAML ends this goal at its first comma; %s", quoteIt)
		case strings.HasPrefix(entry.Key.Value, "\u00a0"):
			d.Fail(entry.Key, diag.Scenario, "%s", noBreakSpace)
		default:
			d.Fail(entry.Key, diag.Scenario, "unknown key %q in %s%s", entry.Name, what, hint(entry.Name, known))
		}
	}
	return fields
}

func hint(name string, known []string) string {
	if suggestion := diag.Suggest(name, known); suggestion != "" {
		return suggestion
	}
	return " (the keys are " + strings.Join(known, ", ") + ")"
}

// List returns the items of a sequence. Null has none, and anything else is the only one.
func (d *Document) List(n *yaml.Node) (items []*yaml.Node) {
	n = Resolve(n)
	switch {
	case IsNull(n) || d.Err != nil:
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*yaml.Node{n}
	}
	for _, item := range n.Content {
		items = append(items, Resolve(item))
	}
	return items
}

// Text returns a scalar as it is spelled, whatever type YAML would give it. An absent one is empty.
func (d *Document) Text(n *yaml.Node, what string) string {
	n = Resolve(n)
	if n == nil {
		return ""
	}
	if n.Kind != yaml.ScalarNode {
		d.Fail(n, diag.Scenario, "%s must be text, and YAML takes this for more; "+
			"quote it, or write a | after the key's colon and indent it below", what)
	}
	return n.Value
}

// Name is Text for a name or a value, which curly quotes would silently change.
func (d *Document) Name(n *yaml.Node, what string) string {
	name := d.Text(n, what)
	if opensCurlyQuote(name) && Resolve(n).Style == 0 {
		d.Fail(n, diag.Scenario, "YAML does not take curly quotes for quotes; write straight ones (\")")
	}
	return norm.NFC.String(name)
}

func opensCurlyQuote(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return strings.ContainsRune("“”„‘’", first)
}

// Bool reads true or false, in any of YAML's spellings.
func (d *Document) Bool(n *yaml.Node, what string, absent bool) bool {
	if n != nil && (Resolve(n).Kind != yaml.ScalarNode || n.Decode(&absent) != nil || IsNull(n)) {
		d.Fail(n, diag.Scenario, "%s must be true or false", what)
	}
	return absent
}

// Count reads a whole number from 0 up.
func (d *Document) Count(n *yaml.Node, what string) (count int) {
	if Resolve(n).Tag != "!!int" || n.Decode(&count) != nil || count < 0 {
		d.Fail(n, diag.Scenario, "%s must be a whole number, 0 or more", what)
	}
	return count
}

// Embedded returns a scalar as a source whose positions lead back into the file.
func (d *Document) Embedded(n *yaml.Node, what string) *diag.Source {
	n = Resolve(n)
	if IsNull(n) {
		return &diag.Source{Name: d.Source.Name}
	}
	text, start := d.Source.Text, d.Pos(n).Offset
	skip := func(until string) {
		if length := strings.IndexAny(text[start:], until); length >= 0 {
			start += length
		}
	}
	for start < len(text) && (text[start] == '&' || text[start] == '!') {
		start++
		skip(" \t\r\n")
		start = len(text) - len(strings.TrimLeft(text[start:], " \t\r\n"))
	}
	switch {
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		skip("\r\n")
	case n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		start = min(start+1, len(text))
	}
	return d.Source.Embed(d.Text(n, what), start, n.Style&yaml.DoubleQuotedStyle != 0)
}
