// Package safefile writes a file whole or not at all.
//
// The temporary file's name follows from the final one and is not random, so
// what a killed process leaves is taken up by the next write. A lock on it
// keeps two writers apart, and tells Sweep which ones are still in use.
package safefile

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

const (
	tempPrefix = ".vid2score-"
	tempSuffix = ".tmp"
)

// Write replaces the file at path with what write produces. If either fails,
// the file is as it was. Errors do not repeat the path.
func Write(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return WriteBytes(path, content.Bytes())
}

// WriteBytes is Write for content that is at hand.
func WriteBytes(path string, content []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		// A device or a pipe is written to; renaming would replace it.
		return Cause(os.WriteFile(path, content, 0o600))
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return Cause(replace(path, content, old))
}

func replace(path string, content []byte, old fs.FileInfo) error {
	temp, err := lockTemp(tempName(path), os.O_CREATE, syscall.LOCK_EX)
	if err != nil {
		return err
	}
	if err = fill(temp, content, old); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // the first error is the one to report
	}
	return errors.Join(err, temp.Close())
}

func fill(temp *os.File, content []byte, old fs.FileInfo) error {
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := temp.Truncate(0); err != nil {
		return err
	}
	if _, err := temp.Write(content); err != nil {
		return err
	}
	return temp.Sync()
}

// tempName is short even where the final name is as long as a name can be.
func tempName(path string) string {
	sum := sha256.Sum256([]byte(filepath.Base(path)))
	return filepath.Join(filepath.Dir(path), fmt.Sprintf("%s%x%s", tempPrefix, sum[:8], tempSuffix))
}

// lockTemp opens and locks a temporary file. The holder before us may have
// renamed it meanwhile, and then we start again.
func lockTemp(name string, create, how int) (*os.File, error) {
	for {
		file, err := os.OpenFile(name, os.O_WRONLY|syscall.O_NOFOLLOW|create, 0o666) //nolint:gosec // the umask decides
		if err != nil {
			return nil, err
		}
		if err := syscall.Flock(int(file.Fd()), how); errors.Is(err, syscall.EWOULDBLOCK) {
			return nil, errors.Join(err, file.Close())
		}
		// After any other failure the file system has no locks, and we go on without.
		opened, err := file.Stat()
		if named, nameErr := os.Lstat(name); err == nil && nameErr == nil && os.SameFile(opened, named) {
			return file, nil
		}
		if err := errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
	}
}

// Sweep removes the temporary files that killed processes left in a folder.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder) // where we cannot look, we cannot have written
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), tempPrefix) || !strings.HasSuffix(entry.Name(), tempSuffix) {
			continue
		}
		if temp, err := lockTemp(filepath.Join(folder, entry.Name()), 0, syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
			_ = os.Remove(temp.Name())
			_ = temp.Close()
		}
	}
}
