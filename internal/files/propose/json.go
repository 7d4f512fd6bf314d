package propose

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/jsondoc"
	"credence/internal/files/spelling"
)

// mostFields bounds the fields that are surveyed, since each object may bring names of its own.
const mostFields = 128

// ForJSON guesses from an array of objects or from JSON Lines. The name of the relation comes from stem.
func ForJSON(ctx context.Context, stem string, source *diag.Source) (_ *Proposal, err error) {
	p := blank(stem)
	p.isJSON = true
	if p.header, err = commonFields(ctx, source); err != nil {
		return nil, err
	}
	if len(p.header) == 0 {
		return nil, diag.At(source.At(0), diag.Data, "this file has no object with a value, so nothing can be proposed")
	}
	columns := map[string]int{}
	for column, name := range p.header {
		columns[name] = column
		p.titles = append(p.titles, spaced(name))
	}
	err = jsondoc.Objects(ctx, source, func(o *jsondoc.Object) error {
		p.addObject(o, columns)
		return nil
	})
	if err != nil {
		return nil, err
	}
	p.survey()
	p.findShape()
	if p.byCell = p.hasClassAboveLevel(); p.byCell {
		p.guess("some fields are more secret than their object, so a reader sees each value on its own")
	}
	p.judgeArrays()
	return p, nil
}

// commonFields lists the names of values in the file's order. Of too many, it keeps those that suggest
// labels and then the most frequent.
func commonFields(ctx context.Context, source *diag.Source) ([]string, error) {
	var names []string
	weight := map[string]int{}
	err := jsondoc.Objects(ctx, source, func(o *jsondoc.Object) error {
		for leaf := range o.Leaves {
			if weight[leaf.Name]++; weight[leaf.Name] == 1 && leaf.Name != "" {
				names = append(names, leaf.Name)
			}
		}
		return nil
	})
	if err != nil || len(names) <= mostFields {
		return names, err
	}
	for _, name := range names {
		if title := spaced(name); namesAccess(title) || slices.ContainsFunc(words(title), isLabelWord) {
			weight[name] *= mostFields
		}
	}
	ranked := slices.Clone(names)
	slices.SortStableFunc(ranked, func(a, b string) int { return cmp.Compare(weight[b], weight[a]) })
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(ranked[:mostFields], name) }), nil
}

func (p *Proposal) addObject(o *jsondoc.Object, columns map[string]int) {
	row := make([]string, len(p.header))
	inArray := make([]bool, len(o.Nodes))
	for i, node := range o.Nodes {
		inArray[i] = node.Index >= 0 || node.Parent != jsondoc.Top && inArray[node.Parent]
		column, kept := columns[node.Name]
		if !kept || node.Kind != jsondoc.Leaf {
			continue
		}
		if !node.Value.IsNull() {
			row[column] = strings.TrimSpace(node.Value.Plain())
		}
		if row[column] == "" {
			p.nulls[column]++
		}
		if inArray[i] {
			p.arrays[column] = true
		}
	}
	p.rows = append(p.rows, row)
}

// reportMissing counts the objects that need a field of labels and lack it. A class is needed only beside its value.
func (p *Proposal) reportMissing(field int) {
	var classed []int
	for attribute, class := range p.classOf {
		if class == field {
			classed = append(classed, attribute)
		}
	}
	missing := 0
	for _, row := range p.rows {
		isFilled := func(column int) bool { return row[column] != "" }
		if row[field] == "" && (field == p.level || slices.ContainsFunc(classed, isFilled)) {
			missing++
		}
	}
	remedy := "since no row gets a label by default"
	if p.order.syntax == spelling.Accumulo {
		missing -= p.nulls[field]
		remedy = `which may be "" where anyone may see the value`
	}
	if missing > 0 {
		p.guess("left to fill in: the field " + quoted(p.header[field]) + " in " + diag.Count(missing, "object") +
			", " + remedy)
	}
}

var hump = lazy.Regexp(`(\p{Ll})(\p{Lu})`)

// spaced parts the words of a name such as securityLabel.
func spaced(name string) string { return hump().ReplaceAllString(name, "$1 $2") }

// judgeArrays speaks of the arrays that a reader of the proposal might expect to be labels or rows.
func (p *Proposal) judgeArrays() {
	if len(p.rows) == 1 && slices.ContainsFunc(p.columns(), p.isInArrayOfObjects) {
		p.guess("the file is one object, and so one row; if the rows are in an array within it, save that array alone")
		return
	}
	for column, name := range p.header {
		if p.arrays[column] && (p.isHinted(column) || namesAccess(p.titles[column])) {
			p.guess(quoted(name) + " is in an array, so it is taken for an ordinary attribute and restricts nothing")
		}
	}
}

func (p *Proposal) isInArrayOfObjects(column int) bool {
	return p.arrays[column] && strings.Contains(p.header[column], ".")
}

// siblings lists the attributes in the nested object that holds a field, if one does.
func (p *Proposal) siblings(field int) (columns []int) {
	dot := strings.LastIndexByte(p.header[field], '.')
	if !p.isJSON || dot < 0 {
		return nil
	}
	for column, name := range p.header {
		if !p.labels[column] && strings.HasPrefix(name, p.header[field][:dot+1]) {
			columns = append(columns, column)
		}
	}
	return columns
}

// wrapsValue reports whether a field stands beside one called value, as in {"value": 5, "class": "secret"}.
func (p *Proposal) wrapsValue(field int) bool {
	isValue := func(column int) bool { return strings.HasSuffix(strings.ToLower(p.header[column]), ".value") }
	return slices.ContainsFunc(p.siblings(field), isValue)
}

// classifySiblings makes a nested field the class of those beside it, and reports whether there were any.
func (p *Proposal) classifySiblings(field int) (found bool) {
	for _, column := range p.siblings(field) {
		if _, taken := p.classOf[column]; !taken {
			p.classify(column, field)
			found = true
		}
	}
	return found
}
