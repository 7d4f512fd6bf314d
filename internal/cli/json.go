package cli

import (
	"iter"
	"strconv"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/levels"
)

// jsonValue appends one JSON value. JSON is written by hand so that a million answers stream,
// and so that text is escaped as the terminal needs, which is more than JSON asks.
type jsonValue func(dst []byte) []byte

type field struct {
	name  string
	value jsonValue
}

func jsonConstant(v value.Value) jsonValue {
	return func(dst []byte) []byte { return value.AppendJSON(dst, v) }
}

func jsonText(text string) jsonValue { return jsonConstant(value.Text(text)) }

func jsonInt(n int) jsonValue { return jsonConstant(value.Int(int64(n))) }

func jsonBool(b bool) jsonValue { return func(dst []byte) []byte { return strconv.AppendBool(dst, b) } }

// labelValue returns a label's canonical text, or null for the zero Label.
func labelValue(l levels.Label) value.Value {
	if l == (levels.Label{}) {
		return value.Value{}
	}
	return value.Text(l.String())
}

func jsonLabel(l levels.Label) jsonValue { return jsonConstant(labelValue(l)) }

func jsonObject(fields ...field) jsonValue {
	return func(dst []byte) []byte {
		dst = append(dst, '{')
		for i, f := range fields {
			if i > 0 {
				dst = append(dst, ", "...)
			}
			dst = f.value(append(value.AppendJSON(dst, value.Text(f.name)), ": "...))
		}
		return append(dst, '}')
	}
}

func jsonList[T any](items []T, item func(T) jsonValue) jsonValue {
	return func(dst []byte) []byte {
		dst = append(dst, '[')
		for i := range items {
			if i > 0 {
				dst = append(dst, ", "...)
			}
			dst = item(items[i])(dst)
		}
		return append(dst, ']')
	}
}

func jsonTexts(texts []string) jsonValue { return jsonList(texts, jsonText) }

// object prints a result.
func (p *printer) object(fields ...field) { p.bytes(append(jsonObject(fields...)(nil), '\n')) }

// streamed is a list that goes straight to the output. It puts first before the first item,
// between before the others, and last after them.
func (p *printer) streamed(items iter.Seq[jsonValue], first, between, last string) jsonValue {
	return func(dst []byte) []byte {
		p.bytes(append(dst, '['))
		before, after := first, ""
		for item := range items {
			p.bytes(item(append(p.AvailableBuffer(), before...)))
			before, after = between, last
		}
		return append(append(p.AvailableBuffer(), after...), ']')
	}
}

// streamedLines is a streamed list with an item on each line.
func (p *printer) streamedLines(items iter.Seq[jsonValue]) jsonValue {
	return p.streamed(items, "\n  ", ",\n  ", "\n")
}

// streamedTexts is a streamed list, on one line, of the text of each item.
func streamedTexts[T any](p *printer, items iter.Seq[T], text func(T) string) jsonValue {
	return func(dst []byte) []byte {
		p.bytes(append(dst, '['))
		before := ""
		for item := range items {
			p.listedText(before, text(item))
			before = ", "
		}
		return append(p.AvailableBuffer(), ']')
	}
}

func (p *printer) listedText(before, text string) {
	p.bytes(value.AppendJSON(append(p.AvailableBuffer(), before...), value.Text(text)))
}

// lines is streamedLines for n items.
func (p *printer) lines(n int, item func(dst []byte, i int) []byte) jsonValue {
	var i int
	write := func(dst []byte) []byte { return item(dst, i) }
	return p.streamedLines(func(yield func(jsonValue) bool) {
		for i = 0; i < n; i++ {
			if !yield(write) {
				return
			}
		}
	})
}

func linesOf[T any](p *printer, items []T, item func(T) jsonValue) jsonValue {
	return p.lines(len(items), func(dst []byte, i int) []byte { return item(items[i])(dst) })
}

func placeFields(place diag.Place) []field {
	return []field{{"file", jsonText(place.File)}, {"line", jsonInt(place.Line)}, {"column", jsonInt(place.Column)}}
}

func placed(place diag.Place, fields ...field) jsonValue {
	return jsonObject(append(fields, placeFields(place)...)...)
}

func refusalJSON(e *diag.Error) jsonValue {
	return placed(e.Place, field{"code", jsonText(e.Code)}, field{"message", jsonText(e.Message)})
}
