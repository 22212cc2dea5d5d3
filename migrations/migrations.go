// Package migrations embeds the numbered steps that build the schema. A
// database's user_version is the number of steps that it has taken.
//
// A released step is never edited. A step that changes or drops stored rows
// starts with the line "-- rewrites data", so that the file is copied first.
package migrations

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.sql
var files embed.FS

// Step is one migration.
type Step struct {
	Name string
	SQL  string
}

// RewritesData reports whether the step changes or drops stored rows.
func (s Step) RewritesData() bool { return strings.HasPrefix(s.SQL, "-- rewrites data\n") }

// All returns the steps in order.
func All() []Step {
	// Reading embedded files cannot fail.
	names, _ := fs.Glob(files, "*.sql")
	steps := make([]Step, len(names))
	for i, name := range names {
		text, _ := files.ReadFile(name)
		steps[i] = Step{name, string(text)}
	}
	return steps
}
