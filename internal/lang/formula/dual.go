package formula

import "slices"

// dual returns the other minimal form of some groups. It stops early, with what it has, once that
// passes a number of groups or of names.
//
// The groups of the other form are the least sets of names that meet every group of this one.
// They are found by the depth-first search of Murakami and Uno (MMCS), which keeps a name only
// while some group needs it, and so never builds a set that is not least.
func (b *Builder) dual(op Op, groups []Set, mostGroups, mostNames int) (_ []Set, complete bool) {
	s := &dualSearch{Builder: b, op: op.Other(), mostGroups: mostGroups, namesLeft: mostNames}
	s.groups = make([]dualGroup, len(groups))
	names := map[int]*dualName{}
	listed := make([][]int, len(groups))
	for i, closure := range groups {
		listed[i] = b.Reduce(op, closure)
		for _, number := range listed[i] {
			if names[number] == nil {
				names[number] = &dualName{number: number}
			}
		}
	}
	for i, closure := range groups {
		for number := range closure.Members {
			if name := names[number]; name != nil {
				_, isListed := slices.BinarySearch(listed[i], number)
				name.meets = append(name.meets, meeting{&s.groups[i], isListed})
				s.groups[i].names = append(s.groups[i].names, name)
			}
		}
	}
	complete = s.from(0)
	return s.found, complete
}

type dualName struct {
	number  int
	meets   []meeting
	needed  int // by how many groups, which it alone meets
	skipped bool
}

// meeting is a group that a name meets. It can need that name only if it lists it: otherwise a
// weaker name would do.
type meeting struct {
	group  *dualGroup
	listed bool
}

type dualGroup struct {
	names []*dualName
	met   int
	needs *dualName // the first that met it, if it is listed
}

type dualSearch struct {
	*Builder
	op                    Op
	groups                []dualGroup
	chosen                []int
	idle                  int // chosen names that no group needs
	found                 []Set
	mostGroups, namesLeft int
}

// from meets the groups from a number on in every least way, and reports whether to go on.
func (s *dualSearch) from(next int) bool {
	for next < len(s.groups) && s.groups[next].met > 0 {
		next++
		s.work++
	}
	if next == len(s.groups) {
		s.namesLeft -= len(s.chosen)
		if len(s.found) == s.mostGroups || s.namesLeft < 0 {
			return false
		}
		s.found = append(s.found, s.Closure(s.op, s.chosen...))
		return true
	}
	candidates := slices.DeleteFunc(slices.Clone(s.groups[next].names), func(n *dualName) bool { return n.skipped })
	// A name is free again only after its own turn, so no set is found twice.
	for _, name := range candidates {
		name.skipped = true
	}
	for _, name := range candidates {
		s.choose(name)
		if !s.spend(8+len(name.meets)) || s.idle == 0 && !s.from(next+1) {
			return false
		}
		s.unchoose(name)
		name.skipped = false
	}
	return true
}

func (s *dualSearch) choose(name *dualName) {
	s.chosen = append(s.chosen, name.number)
	s.idle++
	for _, m := range name.meets {
		m.group.met++
		switch {
		case m.group.met == 1 && m.listed:
			m.group.needs = name
			s.count(name, 1)
		case m.group.met == 2 && m.group.needs != nil:
			s.count(m.group.needs, -1)
		}
	}
}

func (s *dualSearch) unchoose(name *dualName) {
	for _, m := range name.meets {
		m.group.met--
		switch {
		case m.group.needs == nil:
		case m.group.met == 0:
			s.count(name, -1)
			m.group.needs = nil
		case m.group.met == 1:
			s.count(m.group.needs, 1)
		}
	}
	s.idle--
	s.chosen = s.chosen[:len(s.chosen)-1]
}

func (s *dualSearch) count(name *dualName, change int) {
	if name.needed == 0 {
		s.idle--
	}
	name.needed += change
	if name.needed == 0 {
		s.idle++
	}
}
