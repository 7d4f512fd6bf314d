package propose

import (
	"slices"
	"strings"
)

// The headers of a long table's columns without their spaces, the more telling first.
var (
	valueHeaders     = strings.Fields("value val attributevalue attrvalue cellvalue fieldvalue propertyvalue")
	attributeHeaders = strings.Fields("columnqualifier qualifier colqual colq cq attribute attributename attr " +
		"attrname column columnname col field fieldname property propertyname variable")
	familyHeaders = strings.Fields("columnfamily family colfam colf cf")
)

// longShape is the columns of a table that has one value in each row.
type longShape struct{ key, attribute, value int }

// headed returns the first column with one of some headers that passes a test, or -1.
func (p *Proposal) headed(headers []string, suits func(column int) bool) int {
	for _, wanted := range headers {
		for column, title := range p.titles {
			if strings.Join(words(title), "") == wanted && suits(column) {
				return column
			}
		}
	}
	return -1
}

func (p *Proposal) isSingleAndFilled(column int) bool {
	return p.gaps[column] == 0 && !p.arrays[column]
}

func anyColumn(int) bool { return true }

// findLong goes by the headers, since the cells of a long table look like those of any other.
func (p *Proposal) findLong() {
	long := longShape{
		attribute: p.headed(slices.Concat(attributeHeaders, familyHeaders), p.isSingleAndFilled),
		value:     p.headed(valueHeaders, anyColumn),
	}
	if long.attribute < 0 || long.value < 0 {
		return
	}
	family := p.headed(familyHeaders, anyColumn)
	others := slices.DeleteFunc(p.columns(), func(column int) bool {
		isKnown := column == long.attribute || column == long.value || column == family || len(p.values[column]) == 0
		return isKnown || p.isHinted(column) || namesAccess(p.titles[column]) || p.isTimestamp(column)
	})
	// A further column would be lost, so such a table is better read as a wide one.
	if len(others) == 1 && p.isSingleAndFilled(others[0]) {
		long.key = others[0]
		p.long = &long
	}
}

func (p *Proposal) isTimestamp(column int) bool {
	return slices.Contains([]string{"timestamp", "ts"}, strings.Join(words(p.titles[column]), ""))
}

func (p *Proposal) isLongPart(column int) bool {
	return p.long != nil && (column == p.long.key || column == p.long.attribute || column == p.long.value)
}

// mayHaveClass reports whether a column can have a class. In a long table a lone label is the row's level.
func (p *Proposal) mayHaveClass(column int) bool {
	return p.long == nil || len(p.labels) > 1 && (column == p.long.key || column == p.long.value)
}

func (p *Proposal) describeLong() {
	p.guess("this is a long table: each row gives the key in " + quoted(p.header[p.key]) + " the attribute in " +
		quoted(p.header[p.long.attribute]) + ", with the value in " + quoted(p.header[p.long.value]))
	for column, name := range p.header {
		if !p.isLongPart(column) && !p.labels[column] {
			p.guess(quoted(name) + " is left out; to keep it, delete attribute and value")
		}
	}
	if family := p.headed(familyHeaders, anyColumn); family >= 0 && p.sharesQualifiers(family) {
		p.guess("some qualifiers occur in several families, and each becomes one attribute; " +
			"to keep them apart, join the two columns in the table")
	}
}

func (p *Proposal) sharesQualifiers(family int) bool {
	familyOf := map[string]string{}
	for _, row := range p.rows {
		qualifier := row[p.long.attribute]
		if earlier, seen := familyOf[qualifier]; seen && earlier != row[family] {
			return true
		}
		familyOf[qualifier] = row[family]
	}
	return false
}
