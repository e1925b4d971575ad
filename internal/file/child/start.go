package child

import (
	"os/exec"
	"runtime"
	"sync"
)

// starts is served by one thread that never ends, because Linux sends the
// signal of a parent's death when the thread that started the child does.
var starts = sync.OnceValue(func() chan<- func() {
	jobs := make(chan func())
	go func() {
		runtime.LockOSThread()
		for job := range jobs {
			job()
		}
	}()
	return jobs
})

// Start starts a command that ends when this process does. The command needs a context.
func Start(cmd *exec.Cmd) error {
	tieToParent(cmd)
	started := make(chan error)
	starts() <- func() { started <- cmd.Start() }
	return <-started
}
