package tui

import (
	"context"
	"time"
)

type Options struct {
	Scenario, Clearance, Mode, MaxClearance string
	Timeout                                 time.Duration
}

func Run(ctx context.Context, o Options) error { return nil }
