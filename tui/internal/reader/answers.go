package reader

import (
	"context"
	"slices"
	"strings"

	"credence/internal/base/budget"
	"credence/internal/display/ink"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// answerOrder is by a column, or by none if it is the zero value.
type answerOrder struct {
	column    int
	direction direction
}

func (o answerOrder) next(column int) answerOrder {
	if o.column != column {
		return answerOrder{column, ascending}
	}
	return answerOrder{column, o.direction.next()}
}

type arrangementRequest struct {
	answers *tmodel.Answers
	order   answerOrder
	before  *pane.Model // of the version before an edit, if there was one
}

// arrangement is the order in which answers are shown, and which of them are new.
type arrangement struct {
	rows  []int  // nil for the order in which they came
	isNew []bool // by answer; nil if there is nothing to compare with
}

func (r arrangementRequest) arrange(ctx context.Context, goal string) (a arrangement, err error) {
	if r.order.direction != unsorted {
		rows := make([]int, r.answers.Len())
		for i := range rows {
			rows[i] = i
		}
		a.rows = sortedBy(ctx, rows, r.order.direction, func(row int) (value.Value, bool) {
			return r.answers.Row(row)[r.order.column], true
		})
	}
	if r.before != nil {
		_ = r.before.Use(ctx, func(m *tmodel.Model) error { // a version that refuses the goal gives no marks
			old, err := m.Query(ctx, goal)
			if err == nil {
				a.isNew = missingFrom(old, r.answers)
			}
			return err
		})
	}
	return a, budget.Stopped(ctx)
}

// missingFrom tells for each answer whether old lacks it. Both are sorted.
func missingFrom(old, answers *tmodel.Answers) []bool {
	missing, at := make([]bool, answers.Len()), 0
	for i := range missing {
		row := answers.Row(i)
		for at < old.Len() && slices.CompareFunc(old.Row(at), row, value.Value.Compare) < 0 {
			at++
		}
		missing[i] = at == old.Len() || !slices.Equal(old.Row(at), row)
	}
	return missing
}

func (q *query) arrange(model *pane.Model, goal string) {
	request := arrangementRequest{answers: q.result.Value.Answers, order: q.order}
	if previous := q.host.Previous(); previous != nil && previous.Edited {
		request.before = previous.Model
	}
	q.arranged.Compute(q.host, model, request, func(ctx context.Context) (arrangement, error) {
		return request.arrange(ctx, goal)
	})
}

// answerAt returns the answer on a row of the table, and whether it is new.
func (q *query) answerAt(row int) (values []value.Value, isNew bool) {
	var a arrangement
	if q.arranged.Ready && q.arranged.Request.answers == q.result.Value.Answers {
		a = q.arranged.Value
	}
	if a.rows != nil {
		row = a.rows[row]
	}
	return q.result.Value.Row(row), a.isNew != nil && a.isNew[row]
}

func (q *query) drawAnswers(c *widget.Canvas) {
	answers, labels := q.result.Value, ink.LabelVariables(q.asked.Text)
	headers := slices.Clone(answers.Variables)
	headers[q.order.column] += q.order.direction.mark()
	q.table.Draw(c, headers, answers.Len(), q.open, func(row int) (texts []string) {
		values, isNew := q.answerAt(row)
		for column, v := range values {
			text := wording.Value(v)
			if slices.Contains(labels, answers.Variables[column]) || strings.HasSuffix(text, "}") {
				text = q.host.Ink().Spelled(text)
			}
			texts = append(texts, text)
		}
		if isNew {
			texts[0] = widget.Changed.Render("*") + texts[0]
		}
		return texts
	})
}

// Subject implements pane.Pointing.
func (q *query) Subject() (subject pane.Subject) {
	switch {
	case q.asked.Text == "" || !q.result.Ready:
		return subject
	case q.showsProof():
		subject = q.proof.subject()
	default:
		subject.Goal = q.chosen()
		values, _ := q.answerAt(q.table.At)
		var parts []string
		for column, v := range values {
			parts = append(parts, q.result.Value.Variables[column]+" = "+v.String())
		}
		subject.Text, subject.Whole = subject.Goal, strings.Join(parts, ", ")
	}
	subject.Query = q.asked.Text
	return subject
}
