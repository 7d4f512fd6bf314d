package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"credence/internal/base/diag"
)

var marks = []struct {
	prefix   string
	encoding Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
	{"\xef\xbb\xbf", utf16.UTF8},
}

// Decoder turns the bytes of one file into text.
type Decoder struct {
	Name     string
	Code     string   // of its refusals
	Declared Encoding // or nil
	Remedy   string   // for a file whose encoding cannot be told
}

// Decode returns the text of content, which must not change afterwards. It follows a byte-order
// mark, then the declared encoding, and otherwise tells UTF-8, UTF-16 and Windows-1252 apart.
func (d Decoder) Decode(content []byte) (*diag.Source, error) {
	usesCodePage := d.UsesCodePage(content)
	content, chosen := unmark(content, d.Declared)
	if chosen == nil || chosen == utf16.UTF8 {
		if utf8.Valid(content) {
			return d.source(content)
		}
		raw := &diag.Source{Name: d.Name, Text: string(content)}
		invalid, valid := firstOddBytes(raw.Text)
		if chosen != nil || valid >= 0 && mostlyUTF8(raw.Text) {
			return nil, diag.At(raw.At(invalid), d.Code,
				"this file mixes UTF-8 with another encoding; retype this character, and save the whole file as UTF-8")
		}
		if valid >= 0 {
			return nil, diag.At(raw.At(invalid), d.Code,
				"this file is not UTF-8, or mixes it with another encoding; %s", d.Remedy)
		}
		if odd := firstNonWestern(content); odd >= 0 {
			return nil, diag.At(raw.At(odd), d.Code,
				"this file is neither UTF-8 nor Windows-1252, and its code page cannot be told; %s", d.Remedy)
		}
		chosen = charmap.Windows1252
	} else if usesCodePage {
		if err := d.refuseUTF8(content); err != nil {
			return nil, err
		}
	}
	decoded, err := chosen.NewDecoder().Bytes(content)
	if err != nil {
		return nil, diag.New(d.Code, "cannot decode %s: %v", d.Name, err)
	}
	source, err := d.source(decoded)
	if at := bytes.IndexRune(decoded, utf8.RuneError); err == nil && at >= 0 {
		return nil, diag.At(source.At(at), d.Code, "this is no character of the file's encoding; %s", d.Remedy)
	}
	return source, err
}

// UsesCodePage reports whether content is read in a declared encoding that UTF-8 could be mistaken for.
// True UTF-16 and UTF-32 have zero bytes.
func (d Decoder) UsesCodePage(content []byte) bool {
	if d.Declared == nil || d.Declared == utf16.UTF8 {
		return false
	}
	rest, _ := unmark(content, d.Declared)
	return len(rest) == len(content) && bytes.IndexByte(content, 0) < 0
}

// refuseUTF8 refuses content that is UTF-8, in whole or in part, against its declared encoding.
func (d Decoder) refuseUTF8(content []byte) error {
	at := func(offset int) diag.Pos { return (&diag.Source{Name: d.Name, Text: string(content)}).At(offset) }
	if IsWideUTF8(content) {
		_, wide := firstOddBytes(string(content))
		return diag.At(at(wide), d.Code, "this file is UTF-8, not %s; remove the encoding setting", d.Declared)
	}
	if wide := firstUTF8Word(content, d.Declared); wide >= 0 {
		return diag.At(at(wide), d.Code,
			"this file mixes UTF-8 with %s; retype this word, and save the whole file as UTF-8", d.Declared)
	}
	return nil
}

func unmark(content []byte, declared Encoding) ([]byte, Encoding) {
	for _, mark := range marks {
		if rest, marked := bytes.CutPrefix(content, []byte(mark.prefix)); marked {
			return rest, mark.encoding
		}
	}
	if declared == nil {
		return content, unmarkedUTF16(content)
	}
	return content, declared
}

func (d Decoder) source(content []byte) (*diag.Source, error) {
	// Tables are large and every cell is a slice of this text, so it is not copied.
	text := unsafe.String(unsafe.SliceData(content), len(content))
	source := &diag.Source{Name: d.Name, Text: strings.TrimLeft(text, "\ufeff")}
	if at := strings.IndexByte(source.Text, 0); at >= 0 {
		return nil, diag.At(source.At(at), d.Code,
			"this file holds a zero byte, so it is not plain text; save it as UTF-8")
	}
	return source, nil
}
