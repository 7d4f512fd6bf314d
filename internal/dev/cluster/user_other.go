//go:build !unix

package cluster

import (
	"os"
	"os/exec"
)

var quit = os.Kill

func withoutRoot(*exec.Cmd, string) error { return nil }
