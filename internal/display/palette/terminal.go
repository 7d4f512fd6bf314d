package palette

import (
	"cmp"
	"hash/crc32"
	"math"
	"slices"
	"strconv"

	"github.com/lucasb-eyer/go-colorful"
	"github.com/muesli/termenv"

	"credence/levels"
)

// Terminal is a palette as a terminal can show it. Levels keep apart for as long as its colours last.
type Terminal struct {
	palette Palette
	profile termenv.Profile
	dark    bool
	levels  map[string]swatch
	spare   []swatch // those that no level has
}

// swatch is one of a terminal's numbered colours.
type swatch struct {
	number int
	colour colorful.Color
}

// ForTerminal fits the palette to a number of colours and a background.
func (p Palette) ForTerminal(profile termenv.Profile, dark bool) Terminal {
	t := Terminal{palette: p, profile: profile, dark: dark, levels: map[string]swatch{}}
	switch profile {
	case termenv.ANSI256:
		t.share(legibleCube(dark))
	case termenv.ANSI:
		t.share(basicColours(dark))
	}
	return t
}

// Of spells a label's colour as #rrggbb or as a number. It is empty for a label without a hue, such as TLP's clear.
func (t Terminal) Of(label levels.Label) string {
	const choices = 4 // among the nearest, so that labels whose hues are close seldom meet
	tone := t.palette.toneOf(label)
	isBare := label.String() == label.Level()
	switch {
	case tone.strength == 0 || t.profile == termenv.Ascii:
		return ""
	case t.profile == termenv.TrueColor:
		return tone.vivid(t.dark).Hex()
	case isBare || t.profile == termenv.ANSI || len(t.spare) < choices:
		return strconv.Itoa(t.levels[label.Level()].number)
	}
	wanted, nearest := tone.vivid(t.dark), slices.Clone(t.spare)
	slices.SortStableFunc(nearest, func(a, b swatch) int {
		return cmp.Compare(distance(wanted, a.colour), distance(wanted, b.colour))
	})
	return strconv.Itoa(nearest[crc32.ChecksumIEEE([]byte(label.String()))%choices].number)
}

// vivid returns the strongest colour of the tone that can be read on the background.
func (t tone) vivid(dark bool) (best colorful.Color) {
	const chroma, step = 0.19, 0.02
	dimmest, brightest := 0.46, 0.53
	if dark {
		dimmest, brightest = 0.68, 0.83
	}
	most := -1.0
	for lightness := brightest; lightness >= dimmest; lightness -= step {
		colour, _ := colorful.Hex(t.shade(lightness, chroma)) // shade spells it so
		if _, reached, _ := colour.OkLch(); reached > most+0.004 {
			best, most = colour, reached
		}
	}
	return best
}

// share gives each level a swatch, the best matches first. Only when none is left do two levels get the same.
func (t *Terminal) share(swatches []swatch) {
	type match struct {
		level    string
		swatch   swatch
		distance float64
	}
	var matches []match
	for level, tone := range t.palette.tones {
		if tone.strength == 0 {
			continue
		}
		wanted := tone.vivid(t.dark)
		for _, s := range swatches {
			matches = append(matches, match{level, s, distance(wanted, s.colour)})
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		byDistance := cmp.Compare(a.distance, b.distance)
		return cmp.Or(byDistance, cmp.Compare(a.level, b.level), a.swatch.number-b.swatch.number)
	})
	taken := map[int]bool{}
	for _, mayRepeat := range []bool{false, true} {
		for _, m := range matches {
			if _, has := t.levels[m.level]; !has && (mayRepeat || !taken[m.swatch.number]) {
				t.levels[m.level], taken[m.swatch.number] = m.swatch, true
			}
		}
	}
	t.spare = slices.DeleteFunc(swatches, func(s swatch) bool { return taken[s.number] })
}

// distance weighs hue most, since that is what a label is known by.
func distance(a, b colorful.Color) float64 {
	l1, c1, h1 := a.OkLch()
	l2, c2, h2 := b.OkLch()
	return math.Abs(math.Remainder(h1-h2, 360))/150 + math.Abs(l1-l2) + math.Abs(c1-c2)
}

// legibleCube lists those of the 256 colours that have a hue, and a contrast of 4.5 to the background.
func legibleCube(dark bool) (swatches []swatch) {
	const first, last, leastChroma, dimmestOnDark, brightestOnLight = 16, 231, 0.08, 0.24, 0.18
	for number := first; number <= last; number++ {
		colour := termenv.ConvertToRGB(termenv.ANSI256Color(number))
		_, luminance, _ := colour.Xyz()
		_, chroma, _ := colour.OkLch()
		if chroma >= leastChroma && (dark && luminance >= dimmestOnDark || !dark && luminance <= brightestOnLight) {
			swatches = append(swatches, swatch{number, colour})
		}
	}
	return swatches
}

// basicColours lists those of the 16 that have a hue. Their looks are the terminal's to choose, so each stands
// for its usual hue, and the set that suits the background is the nearer one.
func basicColours(dark bool) (swatches []swatch) {
	const bright = 8
	for i, hue := range []float64{27, 145, 90, 265, 328, 200} {
		suited, other := i+1, i+1+bright
		if dark {
			suited, other = other, suited
		}
		swatches = append(swatches, swatch{suited, tone{hue, 1}.vivid(dark)})
		if isRedOrBlue := hue == 27 || hue == 265; dark != isRedOrBlue || hue == 328 { // the rest are too faint
			swatches = append(swatches, swatch{other, tone{hue, 1}.vivid(!dark)})
		}
	}
	return swatches
}
