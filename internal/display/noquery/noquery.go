// Package noquery keeps bubbletea from asking the terminal for its background as the program
// starts, which would hold up every command and can swallow typed keys. The workbench asks for
// itself once it is open, and does not wait for the answer.
//
// Go initialises ready packages in order of their paths, so this one runs before bubbletea.
package noquery

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }
