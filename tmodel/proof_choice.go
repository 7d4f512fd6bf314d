package tmodel

import (
	"fmt"

	"credence/internal/lang/syntax"
)

// choice proves the first alternative that held before a time.
func (p *prover) choice(line Line, choice *syntax.Choice, before int) task {
	for i, alternative := range choice.Alternatives {
		if bindings, found := p.firstBefore(before, alternative); found {
			line.Reason = fmt.Sprintf("by alternative %d", i+1)
			return p.say(line, p.premises(under(bindings, alternative), before)...)
		}
	}
	return p.say(line)
}

// falseChoice explains where each alternative fails.
func (p *prover) falseChoice(l syntax.Literal, depth int) task {
	return func(at int) {
		alternatives := l.Choice.Alternatives
		var below []task
		for _, alternative := range alternatives[:min(len(alternatives), mostListed)] {
			explain, _ := p.failure(alternative, depth)
			below = append(below, explain)
		}
		below = append(below, p.more(len(alternatives)-mostListed, "alternative")...)
		p.say(Line{Claim: l.String(), Kind: Failure, Reason: "no alternative holds"}, below...)(at)
	}
}
