// Package palette gives each label a colour. It depends on the order and the label alone, so a
// colour is the same for every reader and tells nothing of the data.
package palette

import (
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"github.com/lucasb-eyer/go-colorful"

	"credence/levels"
)

// Colour is a label's colour, for a light background and for a dark one.
type Colour struct{ Light, Dark Shades }

// Shades are spelled #rrggbb.
type Shades struct {
	Ink    string // for text, with a contrast of at least 4.5 to Fill and to the background
	Fill   string // a tint to put behind Ink
	Accent string // for borders and bars
}

// tone is a hue in degrees of OKLCh, and how much of the full chroma it has.
type tone struct{ hue, strength float64 }

// Levels run from green through blue and violet to red, as markings customarily do.
const lowestHue, highestHue = 150, 385

var trafficLights = map[string]tone{
	"clear": {}, "white": {}, "green": {145, 1}, "amber": {85, 1}, "amber+strict": {58, 1}, "red": {27, 1},
}

// Palette holds the colours of one order. It is immutable.
type Palette struct {
	tones  map[string]tone // by level
	spread float64         // how far compartments may turn a level's hue
}

// New returns the palette of an order.
func New(order *levels.Order) Palette {
	all := order.Levels()
	isTLP := !slices.ContainsFunc(all, func(level levels.Label) bool {
		_, isLight := trafficLight(level)
		return !isLight
	})
	p := Palette{tones: map[string]tone{}, spread: 45}
	switch {
	case isTLP:
		p.spread = 12
	case len(all) == 1:
		p.spread = 180
	}
	for i, level := range all {
		t := tone{lowestHue + (highestHue-lowestHue)*float64(i)/float64(max(len(all)-1, 1)), 1}
		if isTLP {
			t, _ = trafficLight(level)
		}
		p.tones[level.Level()] = t
	}
	return p
}

func trafficLight(level levels.Label) (tone, bool) {
	t, isLight := trafficLights[strings.TrimPrefix(strings.ToLower(level.Level()), "tlp:")]
	return t, isLight
}

// Of returns a label's colour. One with compartments has a hue near its level's, and the zero Label is grey.
func (p Palette) Of(label levels.Label) Colour {
	t := p.toneOf(label)
	return Colour{
		Light: Shades{Ink: t.shade(0.44, 0.14), Fill: t.shade(0.95, 0.05), Accent: t.shade(0.68, 0.17)},
		Dark:  Shades{Ink: t.shade(0.86, 0.12), Fill: t.shade(0.31, 0.06), Accent: t.shade(0.68, 0.16)},
	}
}

func (p Palette) toneOf(label levels.Label) tone {
	t := p.tones[label.Level()]
	if compartments := strings.TrimPrefix(label.String(), label.Level()); compartments != "" {
		const leastTurn = 0.2 // of the spread, so that the bare level keeps its hue to itself
		turn := float64(int32(crc32.ChecksumIEEE([]byte(compartments)))) / math.MaxInt32
		t.hue += p.spread * (math.Copysign(leastTurn, turn) + (1-leastTurn)*turn)
	}
	return t
}

// shade gives up chroma until a screen can show the colour, which keeps its hue and its lightness.
func (t tone) shade(lightness, chroma float64) string {
	chroma *= t.strength
	for chroma > 0 && !colorful.OkLch(lightness, chroma, t.hue).IsValid() {
		chroma -= 0.002
	}
	return colorful.OkLch(lightness, max(chroma, 0), t.hue).Clamped().Hex()
}
