//go:build !linux

package child

import "os/exec"

// tieToParent does nothing where there is no signal for a parent's death. The
// command stays in our process group, so Ctrl-C still reaches it.
func tieToParent(*exec.Cmd) {}
