package tui

import (
	"context"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/tmodel"
)

// onLoop is a message that is run on the UI loop.
type onLoop func()

// job is work that runs off the UI loop. Its result lands only if it is still among the bench's jobs.
type job struct {
	cancel   context.CancelFunc
	fail     func(error)
	progress atomic.Pointer[budget.Progress]
	slow     bool // it has outlasted a tick
	// quiet work shows no progress, which would tell of data above the clearance.
	quiet bool
	// unlabelled work goes on when the clearance changes.
	unlabelled bool
}

// start runs do off the loop, and then on the loop what do returns, or fail.
func (b *bench) start(do func(context.Context) (func(), error), fail func(error)) *job {
	ctx, cancel := context.WithCancel(b.ctx)
	j, timeout := &job{cancel: cancel, fail: fail}, b.options.Timeout
	b.jobs[j] = true
	b.commands = append(b.commands, func() tea.Msg {
		defer cancel()
		ctx := budget.WithListener(ctx, func(p budget.Progress) { j.progress.Store(&p) })
		ctx, stop := budget.GuardMemory(ctx)
		defer stop()
		if timeout > 0 {
			ctx, stop = context.WithTimeout(ctx, timeout)
			defer stop()
		}
		land, err := do(ctx)
		outOfMemory := budget.OutOfMemory(ctx)
		return onLoop(func() {
			if outOfMemory && b.session != nil {
				b.session.forgetOthers()
			}
			if !b.jobs[j] {
				return
			}
			if delete(b.jobs, j); err != nil {
				fail(err)
			} else {
				land()
			}
		})
	})
	b.tick()
	return j
}

func (b *bench) drop(j *job) {
	if b.jobs[j] {
		j.cancel()
		delete(b.jobs, j)
	}
}

// interrupt stops all work that the person is waiting for.
func (b *bench) interrupt() {
	for j := range b.jobs {
		if !j.quiet {
			b.drop(j)
			j.fail(diag.New(diag.Interrupted, "interrupted"))
		}
	}
}

// after runs act on the loop once some time has passed.
func (b *bench) after(delay time.Duration, act func()) {
	b.commands = append(b.commands, b.timer(delay, func(time.Time) tea.Msg { return onLoop(act) }))
}

// tick keeps the screen moving while there is work.
func (b *bench) tick() {
	if b.ticking || len(b.jobs) == 0 {
		return
	}
	b.ticking = true
	b.after(100*time.Millisecond, func() {
		for j := range b.jobs {
			j.slow = true
		}
		b.ticking, b.ticks = false, b.ticks+1
		b.tick()
	})
}

// progress words the work that has lasted long enough to be noticed.
func (b *bench) progress() string {
	var furthest *budget.Progress
	for j := range b.jobs {
		if p := j.progress.Load(); j.slow && !j.quiet && (furthest == nil || p != nil && p.Atoms > furthest.Atoms) {
			if furthest = p; p == nil {
				furthest = &budget.Progress{Stage: "evaluating"}
			}
		}
	}
	if furthest == nil {
		return ""
	}
	return []string{"◐", "◓", "◑", "◒"}[b.ticks%4] + " " + wording.Progress(*furthest) + " (esc cancels)"
}

// fetch holds the answer to the last request of one kind. Asking for another reader's forgets
// it at once, so nothing is ever drawn under a banner that it does not belong to.
type fetch[Request comparable, Result any] struct {
	reader  *reader
	request Request
	job     *job
	// value is the last answer for this reader, which is only current if ready is set.
	value      Result
	has, ready bool
	err        error
	attempt    int
}

// want asks r's model for request unless it has been asked, and reports whether the answer is here.
func (f *fetch[Request, Result]) want(b *bench, r *reader, request Request, ask func(context.Context, *tmodel.Model) (Result, error)) bool {
	return f.compute(b, r, request, func(ctx context.Context) (result Result, err error) {
		err = r.use(ctx, func(m *tmodel.Model) error {
			result, err = ask(ctx, m)
			return err
		})
		return result, err
	})
}

// compute is want for work that needs no model.
func (f *fetch[Request, Result]) compute(b *bench, r *reader, request Request, ask func(context.Context) (Result, error)) bool {
	running := b.jobs[f.job]
	if f.reader == r && f.request == request && (f.ready || running || f.err != nil && f.attempt == b.attempt) {
		return f.ready
	}
	if b.drop(f.job); f.reader != r {
		*f = fetch[Request, Result]{reader: r}
	}
	f.request, f.ready, f.err, f.attempt = request, false, nil, b.attempt
	f.job = b.start(func(ctx context.Context) (func(), error) {
		result, err := ask(ctx)
		return func() { f.value, f.has, f.ready = result, true, true }, err
	}, func(err error) { f.err, f.has = err, false })
	return false
}

// waiting draws why there is nothing to show yet, if there is not.
func (f *fetch[Request, Result]) waiting(c *canvas) bool {
	switch {
	case f.ready:
	case f.err == nil && f.job != nil && f.job.slow:
		c.paragraph(dim, "Evaluating…")
	case f.err == nil:
	case diag.From(f.err).Code == diag.Interrupted:
		c.paragraph(plain, "Cancelled. Press "+retryKey.Help().Key+" to try again.")
	default:
		c.refusal(f.err)
	}
	return !f.ready
}

// blank is waiting for a pane that may show its last answer for a moment, so as not to flicker.
func (f *fetch[Request, Result]) blank(c *canvas) bool {
	return (!f.has || f.job.slow) && f.waiting(c)
}
