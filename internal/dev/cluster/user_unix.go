//go:build unix

package cluster

import (
	"os"
	"os/exec"
	"syscall"
)

// quit makes PostgreSQL stop without a checkpoint.
const quit = syscall.SIGQUIT

// nobody runs the server in place of root, which PostgreSQL refuses.
const nobody = 65534

func withoutRoot(command *exec.Cmd) {
	if os.Geteuid() == 0 {
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
}

func giveToServer(path string) error {
	if os.Geteuid() != 0 {
		return nil
	}
	return os.Chown(path, nobody, nobody)
}
