package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/nfp"

	"credence/internal/base/lazy"
	"credence/internal/engine/value"
)

// meaning is what a number format makes of a stored number.
type meaning int

const (
	quantity meaning = iota
	code             // digits padded with zeros, such as 007 or 012-34
	date
	clock   // a time without a date
	elapsed // a format such as [h]:mm
)

// format is what matters of a cell's number format.
type format struct {
	meaning meaning
	pattern string // of a code, with a 0 for each digit; of an elapsed time, as the workbook gives it
}

// builtInFormat knows the formats that a workbook gives by number alone.
func builtInFormat(id int) format {
	within := func(first, last int) bool { return id >= first && id <= last }
	switch {
	case id == 46 || id == 79:
		return format{elapsed, "[h]:mm:ss"}
	case within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || id == 78 || id == 80:
		return format{meaning: clock}
	case within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81):
		return format{meaning: date}
	}
	return format{}
}

// codeMarks may stand between the digits of a code.
const codeMarks = "-/ "

var quotedOrEscaped = lazy.Regexp(`"[^"]*"|[\\_*].`)

// tokens parses one section of a format. The parser looks for codes inside quotes too, so words are blanked first.
func tokens(custom string) []nfp.Token {
	custom = quotedOrEscaped().ReplaceAllStringFunc(custom, func(part string) string {
		if part[0] == '"' && strings.Trim(part, `"`+codeMarks) != "" {
			return `\x`
		}
		return part
	})
	parser := nfp.NumberFormatParser()
	if sections := parser.Parse(custom); len(sections) > 0 {
		return sections[0].Items
	}
	return nil
}

func customFormat(custom string) format {
	if strings.EqualFold(custom, "Standard") { // General, as some languages call it
		return format{}
	}
	var units, pattern string
	for _, token := range tokens(custom) {
		text := strings.ToLower(token.TValue)
		switch token.TType {
		case nfp.TokenTypeElapsedDateTimes:
			if strings.Trim(text, "hms") == "" {
				return format{elapsed, custom}
			}
		case nfp.TokenTypeDateTimes:
			if !strings.Contains(text, "/") { // as AM/PM has
				units += text
			}
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder:
			if units == "" && !strings.HasPrefix(text, "0") {
				return format{}
			}
			pattern += text
		case nfp.TokenTypeColor, nfp.TokenTypeAlignment, nfp.TokenTypeRepeatsChar, nfp.TokenTypeUnknown:
		default:
			pattern += text
		}
	}
	pattern = strings.TrimSpace(pattern)
	zeros := strings.Count(pattern, "0")
	switch {
	case units == "" && zeros > 1 && pattern[0] == '0' && strings.Trim(pattern, "0"+codeMarks) == "":
		return format{code, pattern}
	case strings.HasPrefix(pattern, "0"): // letters after digits are a unit
		return format{}
	case strings.ContainsAny(units, "hs") && !strings.ContainsAny(units, "yd"):
		return format{meaning: clock}
	case strings.ContainsAny(units, "ymd"):
		return format{meaning: date}
	}
	return format{}
}

// fill puts digits into a code's pattern from the right.
func (f format) fill(digits string) string {
	filled := []byte(f.pattern)
	for i, mark := range slices.Backward(filled) {
		if last := len(digits) - 1; mark == '0' && last >= 0 {
			filled[i] = digits[last]
			digits = digits[:last]
		}
	}
	return digits + string(filled)
}

// significant spells a stored number with the 15 digits that a spreadsheet keeps.
func significant(stored float64) string {
	const digits = 15
	rounded := strconv.FormatFloat(stored, 'e', digits-1, 64)
	mantissa, exponent, _ := strings.Cut(rounded, "e")
	if power, _ := strconv.Atoi(exponent); power >= digits { // a float would add digits of its own
		whole := strings.Replace(mantissa, ".", "", 1) + strings.Repeat("0", power+1-digits)
		if _, fits := integer(whole); fits {
			return whole
		}
	}
	if n, inRange := value.ParseNumber(rounded); inRange {
		return n.Plain()
	}
	return value.Float(stored).Plain()
}

// storedNumber reads what significant or fill has spelled.
func storedNumber(cell string) value.Value {
	n, isNumber := value.ParseNumber(cell)
	if !isNumber {
		n, _ = value.ParseNumber(withoutCodeMarks.Replace(cell)) // only digits are left
	}
	return n
}

var withoutCodeMarks = strings.NewReplacer("-", "", "/", "", " ", "")

// hours spells a time, given in days, whose hours go on past 24.
func hours(days float64) string {
	sign := ""
	seconds := int64(math.Round(days * 24 * 60 * 60))
	if seconds < 0 {
		sign, seconds = "-", -seconds
	}
	return fmt.Sprintf("%s%02d:%02d:%02d", sign, seconds/3600, seconds/60%60, seconds%60)
}
