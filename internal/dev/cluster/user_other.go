//go:build !unix

package cluster

import (
	"os"
	"os/exec"
)

var quit = os.Kill

func withoutRoot(*exec.Cmd) {}

func giveToServer(string) error { return nil }
