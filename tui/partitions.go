package tui

import (
	"context"
	"fmt"
	"slices"

	"credence/internal/display/wording"
	"credence/partition"
	"credence/tmodel"
)

const (
	partitionsAtOnce = 50
	clausesOfEach    = 10_000
)

// partitions shows μ: the clauses of each partition, and why it lies above the last.
type partitions struct {
	list
	batch   int
	wanted  int // the partition to put the cursor on once it is listed, or 0
	listing fetch[int, *listing]
}

type listing struct {
	total int
	items []partitionItem
}

// partitionItem is a partition's heading, or one of its clauses.
type partitionItem struct {
	number int
	clause *partition.Clause
	reason string
}

func (*partitions) titles() (name, short, about string) {
	return "Partitions", "Partitions", "μ, and why one partition lies above another"
}

func (p *partitions) forget(*bench) { p.list, p.batch, p.wanted = list{}, 0, 0 }

func (p *partitions) sync(b *bench) {
	batch := p.batch
	if !p.listing.want(b, b.reader(), batch, func(ctx context.Context, m *tmodel.Model) (*listing, error) { return listPartitions(ctx, m, batch) }) {
		return
	}
	if l := p.listing.value; len(l.items) == 0 && batch > 0 {
		p.forget(b)
		p.sync(b)
	} else if p.wanted > 0 {
		p.at, p.wanted = slices.IndexFunc(l.items, func(item partitionItem) bool { return item.number == p.wanted }), 0
	}
}

func listPartitions(ctx context.Context, m *tmodel.Model, batch int) (*listing, error) {
	mapping, err := m.Partitions(ctx)
	if err != nil {
		return nil, err
	}
	l := &listing{total: mapping.Len()}
	for n := batch*partitionsAtOnce + 1; n <= min(l.total, (batch+1)*partitionsAtOnce); n++ {
		heading := partitionItem{number: n}
		if clause, reason := mapping.Reason(n); reason != "" {
			heading.reason = fmt.Sprintf("Above %d because the clause for %s %s.", n-1, clause.Head, reason)
		}
		clauses, all := mapping.Sample(n, clausesOfEach)
		if !all {
			heading.reason += fmt.Sprintf("\nOnly %s are listed; credence partition prints all.", wording.Count(len(clauses), "clause"))
		}
		l.items = append(l.items, heading)
		for i := range clauses {
			l.items = append(l.items, partitionItem{number: n, clause: &clauses[i]})
		}
	}
	return l, nil
}

func (p *partitions) jump(number int) {
	p.wanted = max(1, min(number, p.listing.value.total))
	p.batch = (p.wanted - 1) / partitionsAtOnce
}

func (p *partitions) press(b *bench, key press) bool {
	l := p.listing.value
	if !p.listing.ready || len(l.items) == 0 {
		return false
	}
	p.clamp(len(l.items))
	switch here := l.items[p.at]; {
	case key.is(leftKey, backwardKey), key.is(upKey) && p.at == 0:
		p.jump(here.number - 1)
	case key.is(rightKey, forwardKey), key.is(downKey) && p.at == len(l.items)-1 && here.number < l.total:
		p.jump(here.number + 1)
	case key.is(firstKey):
		p.jump(1)
	case key.is(lastKey):
		p.jump(l.total)
	case key.is(enterKey) && here.clause != nil:
		b.explain(here.clause.Head)
	default:
		return p.move(key, len(l.items))
	}
	return true
}

func (p *partitions) draw(b *bench, c *canvas) {
	if p.listing.blank(c) {
		return
	}
	l := p.listing.value
	c.line(" ", strong.Render(wording.Count(l.total, "partition")), dim.Render(" · each is finished before the next begins"))
	p.list.draw(c, len(l.items), func() { p.press(b, press(enterKey.Keys()[0])) }, func(i int) (lines []string) {
		item := l.items[i]
		if item.clause != nil {
			for row, line := range wrap(item.clause.Text, c.width-7) {
				lines = append(lines, pad("", 2+2*min(row, 1))+p.highlight(i, line))
			}
			return lines
		}
		lines = []string{accent.Render(p.highlight(i, fmt.Sprintf("μ = %d", item.number)))}
		for _, line := range wrap(item.reason, c.width-4) {
			if line != "" {
				lines = append(lines, "  "+notable.Render(line))
			}
		}
		return lines
	})
}

func (*partitions) hints(*bench) []hint {
	return []hint{does("move", upKey, downKey), does("partition", leftKey, rightKey), does("why the head holds, or not", enterKey)}
}
