package tui

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

const tickPace = 100 * time.Millisecond

var spinner = []string{"◐", "◓", "◑", "◒"}

// onLoop is a message that is run on the UI loop.
type onLoop func()

// jobControl is the workbench's side of a job. A result lands only if its job is still among the workbench's.
type jobControl struct {
	cancel   context.CancelFunc
	fail     func(error)
	progress atomic.Pointer[budget.Progress]
}

func (w *workbench) Start(work pane.Work, fail func(error)) *pane.Job {
	ctx, cancel := context.WithCancel(w.ctx)
	job := &pane.Job{}
	control := &jobControl{cancel: cancel, fail: fail}
	w.jobs[job] = control
	timeout := w.options.Timeout
	w.commands = append(w.commands, func() tea.Msg {
		defer cancel()
		ctx := budget.WithListener(ctx, func(p budget.Progress) { control.progress.Store(&p) })
		ctx, stop := budget.GuardMemory(ctx)
		defer stop()
		if timeout > 0 {
			ctx, stop = context.WithTimeout(ctx, timeout)
			defer stop()
		}
		land, err := work(ctx)
		outOfMemory := budget.OutOfMemory(ctx)
		return onLoop(func() {
			if outOfMemory && w.session != nil {
				w.session.keepOnly(1)
			}
			w.finish(job, land, err)
		})
	})
	w.tick()
	return job
}

func (w *workbench) finish(job *pane.Job, land func(), err error) {
	control, running := w.jobs[job]
	delete(w.jobs, job)
	switch {
	case !running:
	case err != nil:
		control.fail(err)
	default:
		land()
	}
}

func (w *workbench) Running(job *pane.Job) bool { return w.jobs[job] != nil }

func (w *workbench) Drop(job *pane.Job) {
	if w.Running(job) {
		w.jobs[job].cancel()
		delete(w.jobs, job)
	}
}

func (w *workbench) Retry() { w.attempt++ }

func (w *workbench) Attempt() int { return w.attempt }

func (w *workbench) After(delay time.Duration, act func()) {
	timer := w.timer(delay, func(time.Time) tea.Msg { return onLoop(act) })
	w.commands = append(w.commands, timer)
}

// interrupt stops all work that the person is waiting for.
func (w *workbench) interrupt() {
	for job, control := range w.jobs {
		if !job.Quiet {
			w.Drop(job)
			control.fail(diag.New(diag.Interrupted, "interrupted"))
		}
	}
}

// tick keeps the screen moving while there is work.
func (w *workbench) tick() {
	if w.ticking || len(w.jobs) == 0 {
		return
	}
	w.ticking = true
	w.After(tickPace, func() {
		for job := range w.jobs {
			job.Slow = true
		}
		w.ticking = false
		w.ticks++
		w.tick()
	})
}

// progress words the work that has lasted long enough to be noticed.
func (w *workbench) progress() string {
	var furthest *budget.Progress
	for job, control := range w.jobs {
		if !job.Slow || job.Quiet {
			continue
		}
		p := cmp.Or(control.progress.Load(), &budget.Progress{Stage: "evaluating"})
		if furthest == nil || p.Atoms > furthest.Atoms {
			furthest = p
		}
	}
	if furthest == nil {
		return ""
	}
	return spinner[w.ticks%len(spinner)] + " " + wording.Progress(*furthest) + " (esc cancels)"
}
