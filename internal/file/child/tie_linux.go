package child

import (
	"os/exec"
	"syscall"
)

// tieToParent ends the command when this process dies, even by kill -9, and
// makes cancelling it end whatever it starts as well.
func tieToParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
