package yamldoc

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// String returns a node for text, quoted where YAML would take it for anything else.
func String(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

// Plain returns a node for a number, a truth value or null.
func Plain(spelling string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: spelling} }

// Block returns a node for lines of clauses.
func Block(text string) *yaml.Node {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	node := String(strings.Join(lines, "\n") + "\n")
	node.Style = yaml.LiteralStyle
	if node.Value == "\n" {
		node.Value, node.Style = "", yaml.DoubleQuotedStyle
	}
	return node
}

// Sequence returns a node for a list, on one line if flow is set.
func Sequence(flow bool, items ...*yaml.Node) *yaml.Node {
	node := &yaml.Node{Kind: yaml.SequenceNode, Content: items}
	if flow {
		node.Style = yaml.FlowStyle
	}
	return node
}

// Strings returns a node for a list of texts on one line.
func Strings(texts []string) *yaml.Node {
	node := Sequence(true)
	for _, text := range texts {
		node.Content = append(node.Content, String(text))
	}
	return node
}

// Mapping returns a node for an empty mapping, on one line if flow is set.
func Mapping(flow bool) *yaml.Node {
	node := Sequence(flow)
	node.Kind = yaml.MappingNode
	return node
}

// Set gives a mapping's key a value, keeping the comments of the old one. It returns the key.
func Set(mapping *yaml.Node, key string, value *yaml.Node) *yaml.Node {
	for pair := range slices.Chunk(mapping.Content, 2) {
		if pair[0].Value == key {
			value.HeadComment, value.LineComment, value.FootComment, value.Anchor = pair[1].HeadComment, pair[1].LineComment, pair[1].FootComment, pair[1].Anchor
			pair[1] = value
			return pair[0]
		}
	}
	mapping.Content = append(mapping.Content, String(key), value)
	return mapping.Content[len(mapping.Content)-2]
}

// Encode returns n as YAML.
func Encode(n *yaml.Node) ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(n), encoder.Close())
	return text.Bytes(), err
}

// Rewrite returns the file after changes to the values of some top-level keys. The text of the
// other keys stays byte for byte, unless the file is too unusual to be cut up by lines.
func (d *Document) Rewrite(changed ...string) ([]byte, error) {
	whole, err := Encode(d.top)
	if err != nil {
		return nil, err
	}
	var spliced []byte
	text, copied := d.Source.Text, 0
	for i := 0; i < len(d.Root.Content); i += 2 {
		key := *d.Root.Content[i]
		if !slices.Contains(changed, key.Value) {
			continue
		}
		start, end := d.Source.Offset(key.Line, 1), len(text)
		if i+2 < len(d.Root.Content) {
			end = d.Source.Offset(d.Root.Content[i+2].Line, 1)
		}
		if start < copied || end < start {
			return whole, nil
		}
		key.HeadComment, key.FootComment = "", ""
		entry, err := Encode(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{&key, d.Root.Content[i+1]}})
		if err != nil {
			return nil, err
		}
		if entry = entry[:entryLength(string(entry))]; strings.Contains(text, "\r\n") {
			entry = bytes.ReplaceAll(entry, []byte("\n"), []byte("\r\n"))
		}
		spliced, copied = append(append(spliced, text[copied:start]...), entry...), start+entryLength(text[start:end])
	}
	if spliced = append(spliced, text[copied:]...); sameContent(spliced, whole) {
		return spliced, nil
	}
	return whole, nil
}

// entryLength leaves out the blank lines and unindented comments that lead up to the next key.
func entryLength(entry string) (length int) {
	at := 0
	for line := range strings.Lines(entry) {
		if at += len(line); strings.TrimSpace(line) != "" && line[0] != '#' {
			length = at
		}
	}
	return length
}

func sameContent(a, b []byte) bool {
	var first, second map[string]any
	return yaml.Unmarshal(a, &first) == nil && yaml.Unmarshal(b, &second) == nil && reflect.DeepEqual(first, second)
}
