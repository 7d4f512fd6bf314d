package value

import "unsafe"

// texts is a list of texts that only grows. Short ones are copied side by side, so that they stay in
// the cache together, and the collector has a pointer to follow only for each chunk of them.
type texts struct {
	places []textPlace
	chunks []string
	open   []byte // the chunk that is being filled
	number uint32 // of that chunk
}

// textPlace is where a text lies. One that is long has a chunk to itself.
type textPlace struct {
	chunk         uint32
	start, length uint16
}

const (
	longText     = 1 << 8
	largestChunk = 1 << 15
)

func (t *texts) len() int { return len(t.places) }

func (t *texts) at(i ID) string {
	p := t.places[i]
	if p.length == longText {
		return t.chunks[p.chunk]
	}
	return t.chunks[p.chunk][p.start : p.start+p.length]
}

func (t *texts) add(text string) {
	if len(t.places) == cap(t.places) {
		t.reserve(len(t.places)/2 + 16)
	}
	if len(text) >= longText {
		t.places = append(t.places, textPlace{uint32(len(t.chunks)), 0, longText})
		t.chunks = append(t.chunks, text)
		return
	}
	if len(t.open)+len(text) >= cap(t.open) {
		t.open = make([]byte, 0, min(max(2*cap(t.open), longText), largestChunk))
		t.number = uint32(len(t.chunks))
		// Each byte is written once, before any text that covers it is handed out.
		t.chunks = append(t.chunks, unsafe.String(unsafe.SliceData(t.open), cap(t.open)))
	}
	t.places = append(t.places, textPlace{t.number, uint16(len(t.open)), uint16(len(text))})
	t.open = append(t.open, text...)
}

func (t *texts) reserve(n int) {
	if len(t.places)+n > cap(t.places) {
		t.places = append(make([]textPlace, 0, len(t.places)+n), t.places...)
	}
}
