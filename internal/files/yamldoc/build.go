package yamldoc

import (
	"bytes"
	"errors"
	"strings"

	"gopkg.in/yaml.v3"
)

// String returns a node for text, quoted where YAML would take it for anything else.
func String(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if opensCurlyQuote(text) || text == "<<" {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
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

// Set gives a mapping that is being built a key that it does not have yet.
func Set(mapping *yaml.Node, key string, value *yaml.Node) {
	mapping.Content = append(mapping.Content, String(key), value)
}

// Encode returns n as YAML.
func Encode(n *yaml.Node) ([]byte, error) { return encode(n, defaultStep) }

// defaultStep is how much further in a nested block starts.
const defaultStep = 2

func encode(n *yaml.Node, step int) ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(step)
	err := errors.Join(encoder.Encode(n), encoder.Close())
	return text.Bytes(), err
}
