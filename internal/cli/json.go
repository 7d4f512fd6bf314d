package cli

import (
	"strconv"

	"credence/internal/diag"
	"credence/internal/value"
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

// lines is a list of n items, one to a line, that goes straight to the output.
func (p *printer) lines(n int, item func(dst []byte, i int) []byte) jsonValue {
	return func(dst []byte) []byte {
		p.bytes(append(dst, '['))
		for i := range n {
			separator := ",\n  "
			if i == 0 {
				separator = "\n  "
			}
			p.bytes(item(append(p.AvailableBuffer(), separator...), i))
		}
		if n > 0 {
			p.text("\n")
		}
		return append(dst[:0], ']')
	}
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
