package reader

import (
	"credence/internal/display/widget"
	"credence/tui/internal/pane"
)

// SideProof is a proof without a cursor, which stands beside a list on a wide screen.
type SideProof struct{ view proofView }

// Want asks for the proof of a goal.
func (s *SideProof) Want(host pane.Host, model *pane.Model, goal string) {
	s.view.list.Unfocused = true
	s.view.want(host, model, goal)
}

// Draw fills c.
func (s *SideProof) Draw(c *widget.Canvas) { s.view.draw(c) }
