package inert_test

import (
	"strings"
	"testing"

	"credence/internal/base/inert"
)

func TestPlainASCIISeesEveryByteInEveryPlace(t *testing.T) {
	for _, filler := range []string{" ", "~"} {
		for b := range 256 {
			for at := range 19 {
				text := []byte(strings.Repeat(filler, 19))
				text[at] = byte(b)
				if want := b >= ' ' && b <= '~'; inert.PlainASCII(string(text)) != want {
					t.Fatalf("%q: want %v", text, want)
				}
			}
		}
	}
}
