package textfile

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/lazy"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is a character encoding.
type Encoding = encoding.Encoding

// registered gives the standard name for other names, less their punctuation, and for the numbers of code pages.
var registered = map[string]string{
	"utf8sig": "utf-8", "utf8bom": "utf-8", "utf8withbom": "utf-8", "utf8mb4": "utf-8", "65001": "utf-8",
	"utf16": "utf-16", "utf16le": "utf-16le", "utf16lebom": "utf-16le", "ucs2": "utf-16le", "1200": "utf-16le",
	"utf16be": "utf-16be", "utf16bebom": "utf-16be", "1201": "utf-16be",
	"932": "shift_jis", "shiftjis": "shift_jis", "windows31j": "shift_jis", "eucjp": "euc-jp",
	"949": "euc-kr", "uhc": "euc-kr", "euckr": "euc-kr", "936": "gbk", "euccn": "gbk", "950": "big5",
	"macroman": "macintosh", "10000": "macintosh", "maccyrillic": "x-mac-cyrillic", "858": "ibm00858",
	"latin7": "iso-8859-13", "latin9": "iso-8859-15", "iso885916": "iso-8859-16",
	"koi8r": "koi8-r", "koi8u": "koi8-u", "tis620": "tis-620", "iso2022jp": "iso-2022-jp",
}

var (
	punctuation = strings.NewReplacer("-", "", "_", "", " ", "")
	codePage    = lazy.Regexp(`^(?:cp|codepage|windows|win|ms|ibm|dos|oem)?(\d+)$`)
)

// Lookup returns the encoding with a name such as windows-1251, cp932 or latin-1, or nil.
func Lookup(name string) Encoding {
	bare := punctuation.Replace(strings.ToLower(name))
	switch bare {
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	spellings := []string{name, bare, registered[bare]}
	if page := codePage().FindStringSubmatch(bare); page != nil {
		spellings = append(spellings, registered[page[1]], "windows-"+page[1], "ibm"+page[1])
	}
	for _, spelling := range spellings {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found
		}
		if found, _ := ianaindex.IANA.Encoding(spelling); found != nil { // nil if it is unknown
			return found
		}
	}
	return nil
}

// localNames stand for whichever code page a computer is set to.
var localNames = []string{"ansi", "windowsansi", "windows", "mbcs", "acp", "oem", "dos", "msdos"}

// WhyUnknown says what to write in place of a name that Lookup does not know.
func WhyUnknown(name string) string {
	if slices.Contains(localNames, punctuation.Replace(strings.ToLower(name))) {
		return fmt.Sprintf("the encoding %q differs from one computer to another; name the code page, "+
			"such as windows-1252 (Western), windows-1250 (Central European), windows-1251 (Cyrillic) or cp850 (DOS)",
			name)
	}
	return fmt.Sprintf("unknown encoding %q; name one such as utf-8, utf-16le, windows-1251 or shift_jis", name)
}
