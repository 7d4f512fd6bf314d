package reader

import (
	"context"
	"slices"

	"credence/internal/display/widget"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// partitions shows μ: the clauses of each partition, and why it lies above the last.
type partitions struct {
	host     pane.Host
	list     widget.List
	batch    int
	wanted   int // the partition to put the cursor on once it is listed, or 0
	listing  pane.Fetch[int, *layerBatch]
	shown    *layerBatch
	items    []layerItem
	unfolded map[string]bool // the first facts of the runs that are open
	diagram  widget.List
}

// NewPartitions returns the Partitions pane.
func NewPartitions(host pane.Host) pane.Pane {
	return &partitions{host: host, unfolded: map[string]bool{}}
}

func (*partitions) Title() pane.Title {
	return pane.Title{Name: "Partitions", Short: "Parts", About: "μ, and why one partition lies above another"}
}

func (p *partitions) Forget() {
	p.list, p.diagram = widget.List{}, widget.List{}
	p.batch, p.wanted = 0, 0
	p.shown, p.items = nil, nil
	clear(p.unfolded)
}

func (p *partitions) Sync() {
	batch := p.batch
	list := func(ctx context.Context, m *tmodel.Model) (*layerBatch, error) { return listLayers(ctx, m, batch) }
	if !p.listing.Want(p.host, p.host.Model(), batch, list) {
		return
	}
	if p.shown != p.listing.Value {
		p.shown = p.listing.Value
		p.items = p.shown.items(p.unfolded)
	}
	if len(p.items) == 0 && batch > 0 {
		p.Forget()
		p.Sync()
	} else if p.wanted > 0 {
		p.list.At = slices.IndexFunc(p.items, func(item layerItem) bool { return item.layer.number == p.wanted })
		p.list.Top = max(0, p.list.At)
		p.wanted = 0
	}
}

func (p *partitions) jump(number int) {
	p.wanted = max(1, min(number, p.shown.total))
	p.batch = (p.wanted - 1) / partitionsAtOnce
}

// here returns the item under the cursor. There must be one.
func (p *partitions) here() layerItem {
	p.list.Clamp(len(p.items))
	return p.items[p.list.At]
}

func (p *partitions) isEmpty() bool { return !p.listing.Ready || len(p.items) == 0 }

// fold opens or closes the run of facts that the cursor is on or in.
func (p *partitions) fold() {
	for p.here().inRun {
		p.list.At--
	}
	if run := p.here().run; run != nil {
		p.unfolded[run[0].Text] = !p.unfolded[run[0].Text]
		p.items = p.shown.items(p.unfolded)
	}
}

func (p *partitions) Press(key widget.Key) bool {
	if p.isEmpty() {
		return false
	}
	here := p.here()
	number := here.layer.number
	beforeNextBatch := p.list.At == len(p.items)-1 && number < p.shown.total
	switch {
	case key.Is(widget.Left, widget.Backward), key.Is(widget.Up) && p.list.At == 0:
		p.jump(number - 1)
	case key.Is(widget.Right, widget.Forward), key.Is(widget.Down) && beforeNextBatch:
		p.jump(number + 1)
	case key.Is(widget.Home):
		p.jump(1)
	case key.Is(widget.End):
		p.jump(p.shown.total)
	case key.Is(widget.Space), key.Is(widget.Enter) && here.run != nil:
		p.fold()
	case key.Is(widget.Enter):
		if goal := p.Subject().Goal; goal != "" {
			explain(p.host, goal)
		}
	default:
		return p.list.Move(key, len(p.items))
	}
	return true
}

// Subject takes a heading for the clause that forces its layer.
func (p *partitions) Subject() pane.Subject {
	if p.isEmpty() {
		return pane.Subject{}
	}
	switch here := p.here(); {
	case here.clause != nil:
		return clauseSubject(*here.clause, here.layer.clauses)
	case here.run != nil:
		subject := clauseSubject(here.run[0], here.layer.clauses)
		subject.Text = clauseTexts(here.run)
		return subject
	default:
		return clauseSubject(here.layer.forced, here.layer.clauses)
	}
}

func (p *partitions) Hints() []widget.Hint {
	hints := []widget.Hint{
		widget.Does("move", widget.Up, widget.Down),
		widget.Does("partition", widget.Left, widget.Right),
	}
	switch {
	case p.isEmpty():
		return nil
	case p.here().run != nil:
		return append(hints, widget.Does("unfold or fold", widget.Enter))
	case p.here().inRun:
		hints = append(hints, widget.Does("fold", widget.Space))
	}
	return append(hints, widget.Does("why the head holds, or not", widget.Enter))
}
