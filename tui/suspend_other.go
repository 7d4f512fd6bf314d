//go:build !unix

package tui

func (b *bench) suspend() { b.notice = "This system cannot suspend a program." }

func allowRestoringInBackground() {}
