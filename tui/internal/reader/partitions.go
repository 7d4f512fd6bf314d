package reader

import (
	"context"
	"fmt"
	"slices"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/partition"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

const (
	partitionsAtOnce = 50
	clausesOfEach    = 10_000
)

// partitions shows μ: the clauses of each partition, and why it lies above the last.
type partitions struct {
	host    pane.Host
	list    widget.List
	batch   int
	wanted  int // the partition to put the cursor on once it is listed, or 0
	listing pane.Fetch[int, *partitionListing]
}

type partitionListing struct {
	total int
	items []partitionItem
}

// partitionItem is a partition's heading, or one of its clauses.
type partitionItem struct {
	number int
	clause *partition.Clause
	reason string
}

// NewPartitions returns the Partitions pane.
func NewPartitions(host pane.Host) pane.Pane { return &partitions{host: host} }

func (*partitions) Title() pane.Title {
	return pane.Title{Name: "Partitions", Short: "Parts", About: "μ, and why one partition lies above another"}
}

func (p *partitions) Forget() {
	p.list = widget.List{}
	p.batch = 0
	p.wanted = 0
}

func (p *partitions) Sync() {
	batch := p.batch
	list := func(ctx context.Context, m *tmodel.Model) (*partitionListing, error) {
		return listPartitions(ctx, m, batch)
	}
	if !p.listing.Want(p.host, p.host.Model(), batch, list) {
		return
	}
	items := p.listing.Value.items
	if len(items) == 0 && batch > 0 {
		p.Forget()
		p.Sync()
	} else if p.wanted > 0 {
		p.list.At = slices.IndexFunc(items, func(item partitionItem) bool { return item.number == p.wanted })
		p.wanted = 0
	}
}

func listPartitions(ctx context.Context, m *tmodel.Model, batch int) (*partitionListing, error) {
	mapping, err := m.Partitions(ctx)
	if err != nil {
		return nil, err
	}
	l := &partitionListing{total: mapping.Len()}
	last := min(l.total, (batch+1)*partitionsAtOnce)
	for n := batch*partitionsAtOnce + 1; n <= last; n++ {
		heading := partitionItem{number: n}
		if clause, reason := mapping.Reason(n); reason != "" {
			heading.reason = fmt.Sprintf("Above %d because the clause for %s %s.", n-1, clause.Head, reason)
		}
		clauses, all := mapping.Sample(n, clausesOfEach)
		if !all {
			listed := wording.Count(len(clauses), "clause")
			heading.reason += "\nOnly " + listed + " are listed; credence partition prints all."
		}
		l.items = append(l.items, heading)
		for i := range clauses {
			l.items = append(l.items, partitionItem{number: n, clause: &clauses[i]})
		}
	}
	return l, nil
}

func (p *partitions) jump(number int) {
	p.wanted = max(1, min(number, p.listing.Value.total))
	p.batch = (p.wanted - 1) / partitionsAtOnce
}

func (p *partitions) Press(key widget.Key) bool {
	l := p.listing.Value
	if !p.listing.Ready || len(l.items) == 0 {
		return false
	}
	p.list.Clamp(len(l.items))
	here := l.items[p.list.At]
	beforeNextBatch := p.list.At == len(l.items)-1 && here.number < l.total
	switch {
	case key.Is(widget.Left, widget.Backward), key.Is(widget.Up) && p.list.At == 0:
		p.jump(here.number - 1)
	case key.Is(widget.Right, widget.Forward), key.Is(widget.Down) && beforeNextBatch:
		p.jump(here.number + 1)
	case key.Is(widget.Home):
		p.jump(1)
	case key.Is(widget.End):
		p.jump(l.total)
	case key.Is(widget.Enter) && here.clause != nil:
		explain(p.host, here.clause.Head)
	default:
		return p.list.Move(key, len(l.items))
	}
	return true
}

func (p *partitions) Draw(c *widget.Canvas) {
	if p.listing.Blank(c) {
		return
	}
	l := p.listing.Value
	count := widget.Strong.Render(wording.Count(l.total, "partition"))
	c.Line(" ", count, widget.Dim.Render(" · each is finished before the next begins"))
	open := func() { p.Press(widget.KeyOf(widget.Enter)) }
	p.list.Draw(c, len(l.items), open, func(i int) []string { return p.itemLines(i, c.Width) })
}

func (p *partitions) itemLines(i, width int) (lines []string) {
	item := p.listing.Value.items[i]
	if item.clause != nil {
		indent := "  "
		for _, line := range widget.Wrap(item.clause.Text, width-7) {
			lines = append(lines, indent+p.list.Highlight(i, line))
			indent = "    "
		}
		return lines
	}
	heading := p.list.Highlight(i, fmt.Sprintf("μ = %d", item.number))
	lines = []string{widget.Accent.Render(heading)}
	for _, line := range widget.Wrap(item.reason, width-4) {
		if line != "" {
			lines = append(lines, "  "+widget.Notable.Render(line))
		}
	}
	return lines
}

func (*partitions) Hints() []widget.Hint {
	return []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("partition", widget.Left, widget.Right),
		widget.Does("why the head holds, or not", widget.Enter),
	}
}
