//go:build !unix

package tui

import tea "github.com/charmbracelet/bubbletea"

func (w *workbench) suspend() { w.notice = "This system cannot suspend a program." }

func (w *workbench) suspendOnSignal(func(tea.Msg)) {}

func allowRestoringInBackground() {}
