package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/urfave/cli/v2"

	"dmpdb/internal/usage"
)

func sampleApp() *cli.App {
	action := func(*cli.Context) error { return nil }
	app := &cli.App{Commands: []*cli.Command{
		{Name: "sweep", Flags: gridFlags(), Action: action},
		{Name: "query", ArgsUsage: "QUERY", Flags: []cli.Flag{formatFlag("table")}, Action: action},
		{Name: "group", Subcommands: []*cli.Command{{Name: "leaf", Flags: []cli.Flag{qFlag()}, Action: action}}},
	}}
	complete(app.Commands)
	return app
}

func TestFlagsWorkAnywhere(t *testing.T) {
	for typed, want := range map[string]string{
		"--db|query|--q|3|group|leaf":         "group|leaf|--db=query|--q=3|--",
		"group|--q=3|leaf":                    "group|leaf|--q=3|--",
		"--orbits|sweep|--level|-T|--level|T": "sweep|--orbits=true|--level=-T|--level=T|--",
		"query|select 1|--format|csv":         "query|--format=csv|--|select 1",
		"query|-- why\nselect 1":              "query|--|-- why\nselect 1",
		"query|-":                             "query|--|-",
		"query|--|--format":                   "query|--|--format",
		"help|group|leaf":                     "group|leaf|--help",
		"-h|sweep":                            "sweep|--help",
		"sweep|--version":                     "--version",
	} {
		got, err := arrange(sampleApp(), strings.Split(typed, "|"))
		require.NoError(t, err, typed)
		assert.Equal(t, want, strings.Join(got, "|"))
	}
}

func TestMistakesOnTheCommandLine(t *testing.T) {
	for typed, want := range map[string]string{
		"swep":                   "did you mean sweep?",
		"group":                  "name a command: leaf",
		"sweep --lveel T":        "did you mean --level?",
		"sweep --degree 2":       "did you mean --deg?",
		"sweep --format json":    `sweep has no flag "--format"`,
		"sweep --level":          "--level needs a value",
		"sweep --level --q 2":    "--level needs a value",
		"sweep --level T + 1":    `takes no argument, but got "+"`,
		"group leaf --q 2 --q 3": "--q is given twice",
	} {
		_, err := arrange(sampleApp(), strings.Fields(typed))
		require.ErrorContains(t, err, want)
		assert.True(t, usage.Is(err), typed)
	}
}
