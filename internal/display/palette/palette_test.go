package palette

import (
	"fmt"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"credence/levels"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func preset(name string) *levels.Order {
	spec, _ := levels.Preset(name)
	return must(levels.New(spec))
}

// contrast is the ratio of WCAG 2.
func contrast(a, b string) float64 {
	_, x, _ := must(colorful.Hex(a)).Xyz()
	_, y, _ := must(colorful.Hex(b)).Xyz()
	return (max(x, y) + 0.05) / (min(x, y) + 0.05)
}

func TestEveryInkCanBeRead(t *testing.T) {
	order := preset("selinux")
	p := New(order)
	for i := range 400 {
		c := p.Of(must(order.Parse(fmt.Sprintf("s%d{c%d}", i%16, i))))
		for _, pair := range [][2]string{
			{c.Light.Ink, c.Light.Fill}, {c.Light.Ink, "#ffffff"}, {c.Dark.Ink, c.Dark.Fill}, {c.Dark.Ink, "#202020"},
		} {
			if ratio := contrast(pair[0], pair[1]); ratio < 4.5 {
				t.Errorf("%v has a contrast of %.1f", pair, ratio)
			}
		}
	}
}

func TestLabelsDifferInColour(t *testing.T) {
	order := preset("selinux")
	p, owners := New(order), map[Colour]levels.Label{}
	for _, label := range append(order.Levels(), must(order.Parse("s3{c1}")), must(order.Parse("s3{c1|c2}"))) {
		if owner, isTaken := owners[p.Of(label)]; isTaken {
			t.Errorf("%s has the colour of %s", label, owner)
		}
		owners[p.Of(label)] = label
	}
}

func TestTLPHasItsUsualColours(t *testing.T) {
	order := preset("tlp")
	accent := func(name string) colorful.Color {
		return must(colorful.Hex(New(order).Of(must(order.Parse(name))).Light.Accent))
	}
	for name, hues := range map[string][2]float64{"red": {0, 10}, "amber": {35, 50}, "green": {110, 140}} {
		if hue, _, _ := accent(name).Hsv(); hue < hues[0] || hue > hues[1] {
			t.Errorf("%s has the hue %.0f", name, hue)
		}
	}
	if _, saturation, _ := accent("clear").Hsv(); saturation > 0.02 {
		t.Errorf("clear has a saturation of %.2f", saturation)
	}
}
