package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/usage"
)

// The headings of the list of commands.
const (
	categoryTables   = "Modular polynomials"
	categoryDatabase = "The database"
	categoryModules  = "Drinfeld modules and isogenies"
	categoryAlgebra  = "Related algebra"
)

var commands []func() *cli.Command

// register adds a command to the program. Each command's file calls it from init.
func register(command func() *cli.Command) { commands = append(commands, command) }

// describe builds a command's help text from a paragraph and example command lines.
func describe(text string, examples ...string) string {
	heading := "Example:"
	if len(examples) > 1 {
		heading = "Examples:"
	}
	return text + "\n\n" + heading + "\n  " + strings.Join(examples, "\n  ")
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "dmpdb",
		HelpName:  "dmpdb",
		Usage:     "generate, store and export Drinfeld modular polynomials over F_q[T]",
		UsageText: "dmpdb COMMAND [flags] [arguments]",
		Description: describe("Flags may stand before or after the command. 'dmpdb help COMMAND' describes one.",
			"dmpdb phi --q 3 --level T", "dmpdb generate --q 2..5 --deg 1..2"),
		Version:                   version,
		Flags:                     []cli.Flag{dbFlag()},
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {}, // run chooses the status
		OnUsageError:              onUsageError,
	}
	for _, command := range commands {
		app.Commands = append(app.Commands, command())
	}
	slices.SortFunc(app.Commands, func(a, b *cli.Command) int { return cmp.Compare(a.Name, b.Name) })
	complete(app.Commands)
	return app
}

// complete gives every command what all have in common.
func complete(commands []*cli.Command) {
	for _, command := range commands {
		command.Flags = append(command.Flags, dbFlag())
		command.HideHelpCommand = true
		command.OnUsageError = onUsageError
		complete(command.Subcommands)
	}
}

func onUsageError(_ *cli.Context, err error, _ bool) error {
	return usage.Errorf("%w", err)
}
