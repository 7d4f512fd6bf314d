//go:build unix

package cluster

import (
	"os"
	"os/exec"
	"syscall"
)

// quit makes PostgreSQL stop without a checkpoint.
const quit = syscall.SIGQUIT

// withoutRoot gives a command and its folder to the user nobody, since PostgreSQL refuses to run as root.
func withoutRoot(command *exec.Cmd, folder string) error {
	const nobody = 65534
	if os.Geteuid() != 0 {
		return nil
	}
	command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	return os.Chown(folder, nobody, nobody)
}
