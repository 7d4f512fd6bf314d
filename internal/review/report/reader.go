package report

import (
	"context"

	"credence/levels"
	"credence/tmodel"
)

// ForReader returns the report for the reader of a model. It is given nothing else but the order,
// which is public, so it can show neither a secret nor anything of the author's.
func ForReader(ctx context.Context, order *levels.Order, m *tmodel.Model) ([]byte, error) {
	k, clearance := newInks(order), m.Clearance()
	p := &page{Title: "What this clearance sees and believes", Clearance: k.chip(clearance)}
	viewer := &viewer{inks: k, uses: map[levels.Label]int{}}
	view, err := viewer.view(ctx, m)
	if err != nil {
		return nil, err
	}
	p.Views = []readerView{view}
	holders := map[levels.Label][]string{clearance: {"this report"}}
	p.Labels = drawLabels(k, order, viewer.uses, holders, clearance.Dominates)
	if err := p.addObjects(ctx, m); err != nil {
		return nil, err
	}
	if view.Relations.Shown != nil {
		overridden := counted(view.Overridden, "value", "views")
		believed := counted(view.Believed, "value", "views")
		believed.Caption += " believed"
		overridden.Caption += " overridden"
		p.Figures = append(p.Figures, counted(len(m.Relations()), "relation", "views"), believed, overridden)
	}
	return p.render(k)
}
