package yamldoc

import (
	"slices"

	"golang.org/x/text/unicode/norm"
	"gopkg.in/yaml.v3"
)

// patcher compares what is written with what is wanted, in the order of the text, and changes what differs.
type patcher struct {
	*splicer
	// anchored holds what each anchored node means in the new text. One that is gone has no entry.
	anchored map[*yaml.Node]*yaml.Node
}

// patched returns the text, changed so that it means want.
func patched(l *layout, want *yaml.Node) (string, error) {
	p := &patcher{newSplicer(l), map[*yaml.Node]*yaml.Node{}}
	p.patch(&member{parent: &written{flow: true}}, l.root, want)
	return p.result()
}

// patch makes old, which is the key or the value of m, mean want.
func (p *patcher) patch(m *member, old *written, want *yaml.Node) {
	want = Resolve(want)
	var fits bool
	kind := old.node.Kind
	switch {
	case kind == yaml.AliasNode:
		fits = same(p.anchored[old.node.Alias], want)
	case kind != want.Kind:
	case kind == yaml.ScalarNode || len(old.members) == 0:
		fits = same(old.node, want)
	case kind == yaml.SequenceNode:
		fits = p.patchList(old, want.Content)
	case want == old.node && !isWellFormed(want): // nothing has read it, and it stays as its author left it
		for _, entry := range old.members {
			p.patch(entry, entry.key, entry.key.node)
			p.patch(entry, entry.value, entry.value.node)
		}
		fits = true
	default:
		fits = p.patchMapping(old, entriesOf(want))
	}
	if !fits {
		p.replace(m, old, want)
	}
	if old.node.Anchor != "" {
		p.anchored[old.node] = want
	}
}

// patchList reports whether the list could be changed where it stands.
func (p *patcher) patchList(old *written, want []*yaml.Node) bool {
	if len(want) == 0 {
		return false
	}
	fates, next := align(old.members, want), 0
	var previous *member
	for i, m := range old.members {
		if fates[i] == gone {
			continue
		}
		if previous == nil {
			p.prepend(old.members[0], want[:fates[i]])
		} else {
			p.insert(previous, nil, want[next:fates[i]])
		}
		p.patch(m, m.value, want[fates[i]])
		previous, next = m, fates[i]+1
	}
	p.remove(old.members, func(i int) bool { return fates[i] == gone })
	p.insert(previous, nil, want[next:])
	return true
}

const gone = -1

// align returns, for each item, the index of the wanted one that it becomes, or gone. A wanted item that came from
// the list is known by its position. Those between two such take the places of the items that were there.
func align(items []*member, want []*yaml.Node) []int {
	type position struct{ line, column int }
	positionOf := func(n *yaml.Node) position { return position{Resolve(n).Line, Resolve(n).Column} }
	indexes := map[position][]int{}
	for i, m := range items {
		at := positionOf(m.value.node)
		indexes[at] = append(indexes[at], i)
	}
	fates := slices.Repeat([]int{gone}, len(items))
	nextItem, nextWanted := 0, 0
	fillUpTo := func(item, wanted int) {
		for item > nextItem && wanted > nextWanted && same(items[item-1].value.node, want[wanted-1]) {
			item, wanted = item-1, wanted-1
			fates[item] = wanted
		}
		for i := range min(item-nextItem, wanted-nextWanted) {
			fates[nextItem+i] = nextWanted + i
		}
	}
	for wanted, n := range want {
		candidates := indexes[positionOf(n)]
		if at, _ := slices.BinarySearch(candidates, nextItem); at < len(candidates) {
			item := candidates[at]
			fillUpTo(item, wanted)
			fates[item] = wanted
			nextItem, nextWanted = item+1, wanted+1
		}
	}
	fillUpTo(len(items), len(want))
	return fates
}

// patchMapping reports whether the mapping could be changed where it stands.
func (p *patcher) patchMapping(old *written, want []Entry) bool {
	values := valuesOf(want)
	isWanted := func(m *member) bool { return !isMerge(m) && values[nameOf(m.key.node)] != nil }
	if old.bare && (len(want) != 1 || !isWanted(old.members[0])) {
		return false
	}
	inherited, mergesFit := p.inherited(old, values)
	stays := func(m *member) bool { return isWanted(m) || isMerge(m) && mergesFit }
	if !slices.ContainsFunc(old.members, stays) {
		return false
	}
	var last *member
	for _, m := range old.members {
		if !stays(m) {
			continue
		}
		last = m
		if isMerge(m) {
			p.keepMerge(m)
			continue
		}
		name := nameOf(m.key.node)
		p.patch(m, m.key, m.key.node)
		p.patch(m, m.value, values[name])
		inherited[name] = values[name]
	}
	var addedKeys, addedValues []*yaml.Node
	for _, entry := range want {
		if !same(inherited[entry.Name], entry.Value) {
			addedKeys = append(addedKeys, entry.Key)
			addedValues = append(addedValues, entry.Value)
		}
	}
	p.remove(old.members, func(i int) bool { return !stays(old.members[i]) })
	p.insert(last, addedKeys, addedValues)
	return true
}

func isMerge(m *member) bool { return m.key.node.Tag == "!!merge" }

func nameOf(key *yaml.Node) string { return norm.NFC.String(Resolve(key).Value) }

// mergeSources returns the members that hold the mappings that a merge key names.
func mergeSources(m *member) []*member {
	if m.value.node.Kind == yaml.SequenceNode {
		return m.value.members
	}
	return []*member{m}
}

// inherited returns what a mapping's merge keys give it in the new text. They do not fit, and give nothing, if a
// source is gone or has a key that is not wanted.
func (p *patcher) inherited(old *written, wanted map[string]*yaml.Node) (values map[string]*yaml.Node, fit bool) {
	values = map[string]*yaml.Node{}
	merging := Mapping(false)
	for _, m := range old.members {
		if !isMerge(m) {
			continue
		}
		for _, source := range mergeSources(m) {
			n := source.value.node
			if n.Kind == yaml.AliasNode {
				n = p.anchored[n.Alias]
			}
			if n == nil || n.Kind != Resolve(source.value.node).Kind {
				return values, false
			}
			merging.Content = append(merging.Content, m.key.node, n)
		}
	}
	entries := entriesOf(merging)
	if slices.ContainsFunc(entries, func(e Entry) bool { return wanted[e.Name] == nil }) {
		return values, false
	}
	return valuesOf(entries), true
}

// keepMerge leaves a merge key's aliases as they are, and what is written out in it as it means.
func (p *patcher) keepMerge(m *member) {
	for _, source := range mergeSources(m) {
		if n := source.value.node; n.Kind != yaml.AliasNode {
			p.patch(source, source.value, n)
		}
	}
}
