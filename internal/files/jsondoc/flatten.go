package jsondoc

import (
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/unicode/norm"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// valuesPerCheck is how many values are read between two looks at the context.
const valuesPerCheck = 4096

// intercept may read the value of a member itself, and reports whether it has.
type intercept func(key string) (bool, error)

func (r *reader) readObject(o *Object, take intercept) error {
	o.Offset, o.Nodes = r.valueOffset(), o.Nodes[:0]
	if err := r.open('{', "an object in braces"); err != nil {
		return err
	}
	return r.readMembers(o, Top, 1, take)
}

func (r *reader) readMembers(o *Object, parent, depth int, take intercept) error {
	for r.tokens.PeekKind() != '}' {
		if r.tokens.PeekKind() != '"' {
			return r.skipToken() // which fails, since only a text can be a name
		}
		spelled, offset, err := r.readScalar()
		if err != nil {
			return err
		}
		key := unquote(spelled)
		if take != nil {
			if taken, err := take(key); err != nil {
				return err
			} else if taken {
				continue
			}
		}
		name := key
		if parent != Top {
			name = r.join(o.Nodes[parent].Name, key)
		}
		if len(name) > MostNameBytes {
			return diag.At(r.source.At(offset), diag.Limit,
				"this name, with those that lead to it, is longer than %d bytes; shorten it", MostNameBytes)
		}
		if err := r.readNode(o, Node{Name: name, Key: key, Parent: parent, Index: -1}, depth); err != nil {
			return err
		}
	}
	return r.skipToken()
}

func (r *reader) join(outer, key string) string {
	name, known := r.joined[[2]string{outer, key}]
	if !known {
		name = outer + "." + key
		r.joined[[2]string{outer, key}] = name
	}
	return name
}

func (r *reader) readItems(o *Object, parent, depth int) error {
	for index := 0; r.tokens.PeekKind() != ']'; index++ {
		if err := r.readNode(o, Node{Name: o.Nodes[parent].Name, Parent: parent, Index: index}, depth); err != nil {
			return err
		}
	}
	return r.skipToken()
}

func (r *reader) readNode(o *Object, node Node, depth int) error {
	if r.values++; r.values%valuesPerCheck == 0 {
		if err := budget.Stopped(r.ctx); err != nil {
			return err
		}
	}
	if len(o.Nodes) >= MostValues {
		return diag.At(r.source.At(o.Offset), diag.Limit,
			"this object holds more than %d values; split it into several", MostValues)
	}
	switch r.tokens.PeekKind() {
	case '{':
		node.Kind = Group
	case '[':
		node.Kind = List
	default:
		return r.readLeaf(o, node)
	}
	node.Offset = r.valueOffset()
	if depth >= MostDepth {
		return diag.At(r.source.At(node.Offset), diag.Limit, "this is nested more than %d deep; flatten it", MostDepth)
	}
	if err := r.skipToken(); err != nil {
		return err
	}
	o.Nodes = append(o.Nodes, node)
	if node.Kind == List {
		return r.readItems(o, len(o.Nodes)-1, depth+1)
	}
	return r.readMembers(o, len(o.Nodes)-1, depth+1, nil)
}

func (r *reader) readLeaf(o *Object, node Node) error {
	spelled, offset, err := r.readScalar()
	if err != nil {
		return err
	}
	node.Offset = offset
	switch spelled[0] {
	case '"':
		node.Value = value.Text(unquote(spelled))
	case 't', 'f':
		node.Value = value.Text(spelled)
	case 'n':
	default:
		var inRange bool
		if node.Value, inRange = value.ParseNumber(spelled); !inRange {
			node.Value, node.OutOfRange = value.Text(spelled), true
		}
	}
	o.Nodes = append(o.Nodes, node)
	return nil
}

// readScalar returns the next value as it is spelled, which is a slice of the source, and where it starts.
func (r *reader) readScalar() (string, int, error) {
	raw, err := r.tokens.ReadValue()
	if err != nil {
		return "", 0, r.explain(err)
	}
	end := int(r.tokens.InputOffset())
	return r.source.Text[end-len(raw) : end], end - len(raw), nil
}

func unquote(spelled string) string {
	text := spelled[1 : len(spelled)-1]
	if strings.IndexByte(text, '\\') >= 0 {
		decoded, _ := jsontext.AppendUnquote(nil, spelled) // the tokenizer has checked it
		text = string(decoded)
	}
	return norm.NFC.String(text)
}

// explain gives an error of the tokenizer its place.
func (r *reader) explain(err error) error {
	if err == nil {
		return nil
	}
	fault, placed := errors.AsType[*jsontext.SyntacticError](err)
	if !placed || errors.Is(err, io.ErrUnexpectedEOF) {
		end := len(strings.TrimRight(r.source.Text, blanks))
		return diag.At(r.source.At(end), diag.Data, "the JSON ends too early; the file may have been cut off")
	}
	pos := r.source.At(min(int(fault.ByteOffset), len(r.source.Text)))
	if errors.Is(err, jsontext.ErrDuplicateName) {
		return diag.At(pos, diag.Data, "this name stands twice in one object; rename or delete one of them")
	}
	return diag.At(pos, diag.Data, "this is not valid JSON: %v", fault.Err)
}
