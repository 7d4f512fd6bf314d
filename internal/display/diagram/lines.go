package diagram

import "slices"

// The ways that a line leaves a terminal's cell.
const (
	up = 1 << iota
	down
	left
	right
)

var boxes = []rune(" │││─┘┐┤─└┌├─┴┬┼")

// step is a route's way from a column in one layer to a column in the next.
type step struct{ from, to int }

func (s step) span() (first, last int) { return min(s.from, s.to), max(s.from, s.to) }

// Lines draws with box characters the routes that pass through a layer, and those between it and the next.
// The latter share one line of text, so isPlain is false if they seem to join what no edge does.
func (l Layout) Lines(layer int) (passing, between string, isPlain bool) {
	through, ways := make([]int, l.Width+1), make([]int, l.Width+1)
	var steps []step
	for _, route := range l.Routes {
		if at := layer - route[0].Layer; at >= 0 && at+1 < len(route) {
			steps = append(steps, step{route[at].X, route[at+1].X})
			if at > 0 {
				through[route[at].X] = up | down
			}
		}
	}
	for _, s := range steps {
		ways[s.from] |= up
		ways[s.to] |= down
		for x, last := s.span(); x < last; x++ {
			ways[x] |= right
			ways[x+1] |= left
		}
	}
	return spell(through), spell(ways), joinsOnly(steps, ways)
}

func joinsOnly(steps []step, ways []int) bool {
	for _, a := range steps {
		for _, b := range steps {
			seeming := step{a.from, b.to}
			first, last := seeming.span()
			isBroken := slices.ContainsFunc(ways[first:last], func(way int) bool { return way&right == 0 })
			if !isBroken && !slices.Contains(steps, seeming) {
				return false
			}
		}
	}
	return true
}

func spell(ways []int) string {
	line := make([]rune, len(ways))
	for x, way := range ways {
		line[x] = boxes[way]
	}
	return string(line)
}
