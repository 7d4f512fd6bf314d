package cli

import (
	"io"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/budget"
	"credence/internal/display/wording"
)

// progress is the line that long work keeps on a terminal. Any other output removes it first.
type progress struct {
	to io.Writer

	mutex          sync.Mutex
	next           time.Time
	shown, stopped bool
}

func (p *progress) start() func(budget.Progress) {
	const quiet, interval, room = 500 * time.Millisecond, 100 * time.Millisecond, 70
	p.next = time.Now().Add(quiet)
	return func(state budget.Progress) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if now := time.Now(); now.After(p.next) && !p.stopped {
			p.next = now.Add(interval)
			p.shown = true
			line := ansi.Truncate(wording.Progress(state), room, "…")
			_, _ = io.WriteString(p.to, "\r"+line+ansi.EraseLineRight) // progress may be lost
		}
	}
}

func (p *progress) erase() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.shown {
		_, _ = io.WriteString(p.to, "\r"+ansi.EraseLineRight) // progress may be lost
		p.shown = false
	}
}

func (p *progress) stop() {
	p.mutex.Lock()
	p.stopped = true
	p.mutex.Unlock()
	p.erase()
}

type erasingWriter struct {
	progress *progress
	to       io.Writer
}

// before returns a writer that erases the line before each write to w.
func (p *progress) before(w io.Writer) io.Writer { return erasingWriter{p, w} }

func (w erasingWriter) Write(text []byte) (int, error) {
	w.progress.erase()
	return w.to.Write(text)
}
