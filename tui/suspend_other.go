//go:build !unix

package tui

func (w *workbench) suspend() { w.notice = "This system cannot suspend a program." }

func allowRestoringInBackground() {}
