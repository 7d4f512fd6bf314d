package tmodel

import (
	"fmt"
	"slices"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/internal/world"
)

// rivals returns the m-atoms that a belief's level sees with its key and attribute, oldest first.
func (p *prover) rivals(symbol syntax.Symbol, belief []value.ID) (facts []world.Fact) {
	symbol = program.Stored(symbol)
	for _, row := range p.Rivals(symbol, belief, belief[syntax.LevelArg]) {
		facts = append(facts, world.Fact{Symbol: symbol, Tuple: p.Relation(symbol).Row(row)})
	}

	return facts
}

func (p *prover) label(id value.ID) string {
	label, _ := p.Labels.Of(id)
	return label.Compact()
}

func (p *prover) belief(line *Line, atom syntax.Atom, belief []value.ID) []task {
	line.Kind = Belief
	level := p.label(belief[syntax.LevelArg])
	class := belief[syntax.ClassArg]
	if atom.Mode == program.Firm {
		line.Reason = "firm: it holds at " + level + " itself"
		return []task{p.prove(p.Atom(program.Stored(atom.Symbol), belief), engine.Now)}
	}
	rivals := p.rivals(atom.Symbol, belief)
	witnesses := func(f world.Fact) bool { return slices.Equal(f.Tuple[:syntax.LevelArg], belief[:syntax.LevelArg]) }
	witness := rivals[slices.IndexFunc(rivals, witnesses)]
	below := []task{p.prove(p.Atom(witness.Symbol, witness.Tuple), engine.Now)}
	line.Reason = "optimistic: " + level + " sees it"
	if atom.Mode == program.Optimistic {
		return below
	}
	line.Reason = fmt.Sprintf("cautious: %s sees it, and sees no class above %s for it", level, p.label(class))
	others := p.Sort(slices.DeleteFunc(slices.Clone(rivals), witnesses))
	for _, rival := range others[:min(len(others), mostListed)] {
		other := rival.Tuple[syntax.ClassArg]
		l := Line{Claim: p.Text(rival), Holds: true, Kind: Rival, Place: p.deriver.Blame(rival).Place()}
		switch overriders := p.overriders(rivals, other); {
		case len(overriders) == 0 && rival.Tuple[syntax.ValueArg] == belief[syntax.ValueArg]:
			l.Reason = "agrees with it: the same value, believed under class " + p.label(other) + " too"
		case len(overriders) == 0:
			l.Reason = "ties with it, and is believed too: neither class is above the other"
		case p.Labels.Above(class, other):
			l.Reason = fmt.Sprintf("overridden: class %s is below %s", p.label(other), p.label(class))
		default:
			l.Reason = "overridden by " + p.Text(overriders[0])
		}
		below = append(below, p.say(l))
	}
	return append(below, p.more(len(others)-mostListed, "rival")...)
}

func (p *prover) overriders(rivals []world.Fact, class value.ID) []world.Fact {
	isNoHigher := func(f world.Fact) bool { return !p.Labels.Above(f.Tuple[syntax.ClassArg], class) }
	return slices.DeleteFunc(slices.Clone(rivals), isNoHigher)
}

// overridden explains a cautious belief that fails although the level sees it.
func (p *prover) overridden(line *Line, atom syntax.Atom) []task {
	atom.Mode = program.Optimistic
	seen, found := p.instance(atom)
	if !found {
		return nil
	}
	belief := p.Tuple(&seen)
	winners := p.Sort(p.overriders(p.rivals(atom.Symbol, belief), belief[syntax.ClassArg]))
	if len(winners) == 0 {
		return nil
	}
	winner := winners[len(winners)-1]
	higher, lower := p.label(winner.Tuple[syntax.ClassArg]), p.label(belief[syntax.ClassArg])
	line.Reason = fmt.Sprintf("overridden by %s: class %s is above %s", p.Text(winner), higher, lower)
	return []task{p.prove(p.Atom(winner.Symbol, winner.Tuple), engine.Now), p.prove(seen, engine.Now)}
}
