package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"vid2score/internal/app/licences"
)

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestNoticesAreCurrent(t *testing.T) {
	read(t, "../../../go.mod") // so that go test's cache sees it change
	want, err := notices()
	if err != nil {
		t.Fatal(err)
	}
	if licences.Notices != want {
		t.Error("the notices are not those of what is linked; run: go generate ./internal/app/licences")
	}
}

func TestEveryEmbeddedNpmPackageIsListed(t *testing.T) {
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	if err := json.Unmarshal(read(t, "../../app/web/package-lock.json"), &lock); err != nil || len(lock.Packages) == 0 {
		t.Fatalf("package-lock.json lists no packages: %v", err)
	}
	for path, npm := range lock.Packages {
		name := strings.TrimPrefix(path, "node_modules/") + " " + npm.Version
		if path != "" && !npm.Dev && !strings.Contains(strings.ToLower(embedded), "\n"+name+" [") {
			t.Errorf("embedded.txt lacks %s; check which libraries and fonts that version holds, and list them", name)
		}
	}
}

func TestThePinnedModelIsListed(t *testing.T) {
	pin := regexp.MustCompile(`(?m)^package=(.+)@(.+)$`).FindSubmatch(read(t, "../../../scripts/basic-pitch.sh"))
	if pin == nil || !strings.Contains(embedded, "\n"+string(pin[1])+" "+string(pin[2])+" [") {
		t.Errorf("embedded.txt lacks the version that basic-pitch.sh pins: %q", pin)
	}
}

func TestLicenceFilesAreToldFromCode(t *testing.T) {
	for name, isLicence := range map[string]bool{
		"LICENSE": true, "Licence.md": true, "COPYING": true, "NOTICE.txt": true, "icu-license.html": true,
		"license.go": false, "README.md": false,
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, name), []byte("terms\r\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		if text, err := readLicences([]string{folder}); (err == nil) != isLicence || (text == "terms") != isLicence {
			t.Errorf("a module with only %s: got %q, %v", name, text, err)
		}
	}
}
