package jsondoc

import (
	"slices"
	"strconv"
	"strings"

	"credence/internal/engine/value"
)

// Kind says what a node is.
type Kind uint8

// The kinds of nodes.
const (
	Leaf  Kind = iota // text, a number, true, false or null
	Group             // a nested object
	List
)

// Top is the Parent of an object's own members.
const Top = -1

// Node is one value inside an object.
type Node struct {
	Name   string      // the names that lead to it, joined by dots, without indexes
	Key    string      // its own name, unless it is an item of a list
	Value  value.Value // of a leaf; true and false are text
	Offset int         // where the value starts
	Parent int         // in the object's Nodes, or Top
	Index  int         // its place in a list, from 0, or -1 if it is no item of one
	Kind   Kind
	// OutOfRange marks a number that does not fit in 64 bits. Its Value is its spelling.
	OutOfRange bool
}

// Object is a flattened JSON object.
type Object struct {
	Offset int
	Nodes  []Node // in the order of the file, so each comes after its parent
}

// Leaves yields the nodes that have a value.
func (o *Object) Leaves(yield func(*Node) bool) {
	for i := range o.Nodes {
		if o.Nodes[i].Kind == Leaf && !yield(&o.Nodes[i]) {
			return
		}
	}
}

// Member returns the object's own member with a name, or nil.
func (o *Object) Member(key string) *Node {
	for i := range o.Nodes {
		if node := &o.Nodes[i]; node.Parent == Top && node.Key == key {
			return node
		}
	}
	return nil
}

// Step returns the last part of the node's path: its name, or its index as in [2].
func (n *Node) Step() string {
	if n.Index < 0 {
		return n.Key
	}
	return "[" + strconv.Itoa(n.Index) + "]"
}

// Path returns the full path of a node, as in references.[1].url.
func (o *Object) Path(node *Node) string {
	steps := []string{node.Step()}
	for node.Parent != Top {
		node = &o.Nodes[node.Parent]
		steps = append(steps, node.Step())
	}
	slices.Reverse(steps)
	return strings.Join(steps, ".")
}
