// Package examples holds the programs that the workbench offers.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.salzella
var files embed.FS

// All returns each program's text by its name, such as "pop band".
func All() map[string]string {
	programs := map[string]string{}
	entries, _ := files.ReadDir(".") // embedded files cannot fail to be read
	for _, entry := range entries {
		text, _ := files.ReadFile(entry.Name())
		programs[strings.ReplaceAll(strings.TrimSuffix(entry.Name(), ".salzella"), "-", " ")] = string(text)
	}
	return programs
}
