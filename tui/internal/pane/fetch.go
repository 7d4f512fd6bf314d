package pane

import (
	"context"

	"credence/internal/base/diag"
	"credence/internal/display/widget"
	"credence/tmodel"
)

// Once is the request of a Fetch that has only one thing to ask of each model.
type Once struct{}

// Fetch holds the answer to the last request of one kind. Asking another model forgets it at
// once, so nothing is ever drawn under a banner that it does not belong to.
type Fetch[Request comparable, Result any] struct {
	Model   *Model
	Request Request
	Job     *Job
	// Value is the last answer from this model, which is only current if Ready is set.
	Value Result
	Ready bool
	Err   error

	hasValue bool
	attempt  int
}

// Want asks a model for request unless it has been asked, and reports whether the answer is here.
func (f *Fetch[Request, Result]) Want(
	worker Worker, model *Model, request Request, ask func(context.Context, *tmodel.Model) (Result, error),
) bool {
	return f.Compute(worker, model, request, func(ctx context.Context) (result Result, err error) {
		err = model.Use(ctx, func(built *tmodel.Model) error {
			result, err = ask(ctx, built)
			return err
		})
		return result, err
	})
}

// Compute is Want for work that does not need the model's turn throughout.
func (f *Fetch[Request, Result]) Compute(
	worker Worker, model *Model, request Request, ask func(context.Context) (Result, error),
) bool {
	asked := f.Model == model && f.Request == request
	failed := f.Err != nil && f.attempt == worker.Attempt()
	if asked && (f.Ready || failed || worker.Running(f.Job)) {
		return f.Ready
	}
	worker.Drop(f.Job)
	if f.Model != model {
		*f = Fetch[Request, Result]{Model: model}
	}
	f.Request = request
	f.Ready = false
	f.Err = nil
	f.attempt = worker.Attempt()
	f.Job = worker.Start(func(ctx context.Context) (func(), error) {
		result, err := ask(ctx)
		return func() { f.land(result) }, err
	}, f.fail)
	return false
}

func (f *Fetch[Request, Result]) land(result Result) {
	f.Value = result
	f.hasValue = true
	f.Ready = true
}

func (f *Fetch[Request, Result]) fail(err error) {
	f.Err = err
	f.hasValue = false
}

// Waiting reports whether there is nothing to show yet, and then draws why.
func (f *Fetch[Request, Result]) Waiting(c *widget.Canvas) bool {
	switch {
	case f.Ready:
	case f.Err == nil && f.Job != nil && f.Job.Slow:
		c.Paragraph(widget.Dim, "Evaluating…")
	case f.Err == nil:
	case diag.From(f.Err).Code == diag.Interrupted:
		c.Paragraph(widget.Plain, "Cancelled. Press "+RetryKey.Help().Key+" to try again.")
	default:
		c.Refusal(f.Err)
	}
	return !f.Ready
}

// Blank is Waiting for a pane that may show its last answer for a moment, so as not to flicker.
func (f *Fetch[Request, Result]) Blank(c *widget.Canvas) bool {
	return (!f.hasValue || f.Job.Slow) && f.Waiting(c)
}
