// Package jsondoc reads the objects of a JSON file one at a time, and flattens each to named values.
package jsondoc

import (
	"context"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"

	"credence/internal/base/diag"
	"credence/internal/files/textfile"
)

// The limits on one object. That on names keeps the cost of joining them linear.
const (
	MostDepth     = 100
	MostNameBytes = 1024
	MostValues    = 1_000_000
)

const blanks = " \t\r\n"

// Visit receives an object, which is valid until it returns. The texts in it stay valid.
type Visit func(*Object) error

// Decode returns the text of a JSON file, which is UTF-8 unless it is UTF-16 or has a byte-order mark.
func Decode(path string, content []byte) (*diag.Source, error) {
	decoder := textfile.Decoder{Name: path, Code: diag.Data, Remedy: "save the file as UTF-8"}
	if !slices.Contains(content[:min(len(content), 4)], 0) {
		decoder.Declared = unicode.UTF8
	}
	return decoder.Decode(content)
}

// Objects visits the objects of an array, or those that follow one another, as in JSON Lines.
func Objects(ctx context.Context, source *diag.Source, visit Visit) error {
	r := newReader(ctx, source)
	if r.tokens.PeekKind() == '[' {
		if err := r.visitArray(visit); err != nil {
			return err
		}
		return r.expectEnd()
	}
	for r.nextOffset(blanks) < len(source.Text) {
		if err := r.visitObject(visit); err != nil {
			return err
		}
	}
	return nil
}

// Within visits the objects of the array that is a member of the file's one object, and returns that
// object. There the array is left empty.
func Within(ctx context.Context, source *diag.Source, member string, visit Visit) (*Object, error) {
	r := newReader(ctx, source)
	outer := &Object{}
	err := r.readObject(outer, func(key string) (bool, error) {
		if key != member {
			return false, nil
		}
		list := Node{Name: key, Key: key, Offset: r.valueOffset(), Parent: Top, Index: -1, Kind: List}
		outer.Nodes = append(outer.Nodes, list)
		return true, r.visitArray(visit)
	})
	if err != nil {
		return nil, err
	}
	return outer, r.expectEnd()
}

type reader struct {
	ctx    context.Context
	source *diag.Source
	tokens *jsontext.Decoder
	joined map[[2]string]string // nested names, so that objects of one shape share them
	object Object               // reused for each visit
	values int
}

func newReader(ctx context.Context, source *diag.Source) *reader {
	tokens := jsontext.NewDecoder(strings.NewReader(source.Text))
	return &reader{ctx: ctx, source: source, tokens: tokens, joined: map[[2]string]string{}}
}

func (r *reader) visitArray(visit Visit) error {
	if err := r.open('[', "an array of objects"); err != nil {
		return err
	}
	for r.tokens.PeekKind() != ']' {
		if err := r.visitObject(visit); err != nil {
			return err
		}
	}
	return r.skipToken()
}

func (r *reader) visitObject(visit Visit) error {
	if err := r.readObject(&r.object, nil); err != nil {
		return err
	}
	return visit(&r.object)
}

// open reads the bracket that must come next.
func (r *reader) open(bracket jsontext.Kind, wanted string) error {
	kind, offset := r.tokens.PeekKind(), r.valueOffset()
	if err := r.skipToken(); err != nil || kind == bracket {
		return err
	}
	return diag.At(r.source.At(offset), diag.Data, "%s must stand here", wanted)
}

func (r *reader) skipToken() error {
	_, err := r.tokens.ReadToken()
	return r.explain(err)
}

func (r *reader) expectEnd() error {
	if offset := r.nextOffset(blanks); offset < len(r.source.Text) {
		return diag.At(r.source.At(offset), diag.Data, "this follows the end of the JSON; move it inside, or delete it")
	}
	return nil
}

func (r *reader) valueOffset() int { return r.nextOffset(blanks + ",:") }

// nextOffset returns where the unread text goes on after any of some characters.
func (r *reader) nextOffset(skipped string) int {
	return len(r.source.Text) - len(strings.TrimLeft(r.source.Text[r.tokens.InputOffset():], skipped))
}
