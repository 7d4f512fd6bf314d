package testrun

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/files/yamldoc"
)

// observation is what a test expects under one key and what it got, each as a set of lines.
type observation struct {
	key       string
	want, got []string
	single    bool // each is one value, not a set
	node      func() *yaml.Node
}

func (o observation) differences() []string {
	if o.single && !slices.Equal(o.want, o.got) {
		want, got := strings.Join(o.want, ""), strings.Join(o.got, "")
		return []string{fmt.Sprintf("%s: expected %s, got %s", o.key, want, got)}
	}
	return append(lacking("missing", o.key, o.want, o.got), lacking("extra", o.key, o.got, o.want)...)
}

// mended returns a list for what o got, whose items are fresh. Each item of old that is still right stays in its
// place as it is written, and the fresh ones take the places of the others.
func (o observation) mended(old []*yaml.Node, fresh *yaml.Node) *yaml.Node {
	if len(old) != len(o.want) { // one item stands for several
		return fresh
	}
	wanted, got := setOf(o.want), setOf(o.got)
	var added []*yaml.Node
	for i, line := range o.got {
		if !wanted[line] {
			added = append(added, fresh.Content[i])
		}
	}
	list := yamldoc.Sequence(fresh.Style == yaml.FlowStyle)
	for i, item := range old {
		if got[o.want[i]] {
			list.Content = append(list.Content, item)
		} else if len(added) > 0 {
			list.Content = append(list.Content, added[0])
			added = added[1:]
		}
	}
	list.Content = append(list.Content, added...)
	return list
}

func setOf(lines []string) map[string]bool {
	set := make(map[string]bool, len(lines))
	for _, line := range lines {
		set[line] = true
	}
	return set
}

func lacking(word, key string, these, those []string) (lines []string) {
	const most = 20
	only := setOf(these)
	for _, item := range those {
		delete(only, item)
	}
	if key == "inserted" || key == "deleted" {
		word += " in " + key
	}
	for i, item := range slices.Sorted(maps.Keys(only)) {
		if i == most {
			return append(lines, fmt.Sprintf("%s: %d more", word, len(only)-most))
		}
		lines = append(lines, word+": "+item)
	}
	return lines
}

func single(key, want, got string) observation {
	return observation{
		key:    key,
		want:   []string{want},
		got:    []string{got},
		single: true,
		node:   func() *yaml.Node { return yamldoc.Plain(got) },
	}
}
