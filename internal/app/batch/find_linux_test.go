package batch

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestParallelRecipeFindsWhatAFolderRunDoes(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/batch.md")
	if err != nil {
		t.Fatal(err)
	}
	recipe := regexp.MustCompile(`(?s)find -L .*?-print0`).Find(manual)
	t.Chdir(t.TempDir())
	const soundOnly = "\x1A\x45\xDF\xA3\x83\x81\x02\x1F\x43\xB6\x75"
	files := map[string]string{"a.f251.webm": soundOnly, "a.f251-drc.webm": soundOnly, "a.fhls-audio-128.mp4": ""}
	for _, name := range strings.Fields("a.temp.mp4 a.mp4.part a.jpg .a.mp4 .cache/a.mp4 a.f137.mp4 deep/A.MKV") {
		files[name] = ""
	}
	for _, extension := range videoExtensions {
		files["a"+extension] = ""
	}
	for name, content := range files {
		if os.MkdirAll(filepath.Dir(name), 0o755) != nil || os.WriteFile(name, []byte(content), 0o644) != nil {
			t.Fatal("cannot write", name)
		}
	}
	if err := os.Symlink("deep", "link"); err != nil {
		t.Fatal(err)
	}
	listed, err := exec.CommandContext(t.Context(), "sh", "-c", string(recipe)).Output()
	if err != nil {
		t.Fatal(err)
	}
	got := strings.Split(strings.TrimSuffix(string(listed), "\x00"), "\x00")
	var want []string
	for _, task := range find([]string{"."}, "", true).tasks {
		want = append(want, "./"+task.input)
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("the recipe finds %q, a folder run %q", got, want)
	}
}
