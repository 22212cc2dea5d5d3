package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/usage"
)

// typedFlag is one flag as it stands on the command line.
type typedFlag struct {
	name, value string
	hasValue    bool
}

// arrange rewrites a command line as command, subcommand, flags, arguments, which
// is the only order that the flag parser reads. It also reports unknown commands
// and flags, since only here is it known which command a flag belongs to.
func arrange(app *cli.App, args []string) ([]string, error) {
	words, flags := split(app, args)
	wantsHelp := slices.ContainsFunc(flags, func(f typedFlag) bool { return f.name == "help" || f.name == "h" })
	if len(words) > 0 && words[0] == "help" {
		words, wantsHelp = words[1:], true
	}
	if slices.ContainsFunc(flags, func(f typedFlag) bool { return f.name == "version" || f.name == "v" }) {
		return []string{"--version"}, nil
	}

	var path []string
	command := &cli.Command{Subcommands: app.Commands, Flags: app.Flags}
	for command.Action == nil && len(words) > 0 {
		next := command.Command(words[0])
		if next == nil {
			return nil, usage.Errorf("unknown command %s%s", quote(words[0]), advice(words[0], commandNames(command), "", path))
		}
		command, path, words = next, append(path, next.Name), words[1:]
	}
	if wantsHelp || len(args) == 0 {
		return append(path, "--help"), nil
	}
	if command.Action == nil {
		return nil, usage.Errorf("name a command: %s", strings.Join(commandNames(command), ", "))
	}

	arranged, err := spell(command, path, flags)
	if err != nil {
		return nil, err
	}
	if len(words) > 0 && command.ArgsUsage == "" {
		return nil, usage.Errorf("%s takes no argument, but got %s; put a value that has spaces in quotes",
			strings.Join(path, " "), quote(words[0]))
	}
	return slices.Concat(path, arranged, []string{"--"}, words), nil
}

// split separates flags, with their values, from the other words.
func split(app *cli.App, args []string) (words []string, flags []typedFlag) {
	valued := map[string]bool{}
	var collect func([]*cli.Command)
	collect = func(commands []*cli.Command) {
		for _, command := range commands {
			for _, flag := range command.Flags {
				for _, name := range flag.Names() {
					valued[name] = valued[name] || takesValue(flag)
				}
			}
			collect(command.Subcommands)
		}
	}
	collect(app.Commands)
	valued["db"] = true

	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return append(words, args[i+1:]...), flags
		}
		name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		// A query may begin with an SQL comment, and no flag's name holds a space.
		if !strings.HasPrefix(arg, "-") || name == "" || strings.ContainsAny(name, " \t\r\n") {
			words = append(words, arg)
			continue
		}
		if !hasValue && valued[name] && i+1 < len(args) && !isFlag(args[i+1], valued) {
			i++
			value, hasValue = args[i], true
		}
		flags = append(flags, typedFlag{name, value, hasValue})
	}
	return words, flags
}

// isFlag reports whether arg is one of the program's flags, and so no flag's value.
func isFlag(arg string, known map[string]bool) bool {
	name, ok := strings.CutPrefix(arg, "--")
	_, exists := known[name]
	return ok && (exists || name == "help")
}

// spell checks flags against the command's own, and writes each as one word.
func spell(command *cli.Command, path []string, flags []typedFlag) ([]string, error) {
	known := map[string]cli.Flag{}
	var names, spelled []string
	for _, flag := range command.Flags {
		for _, name := range flag.Names() {
			known[name], names = flag, append(names, name)
		}
	}
	seen := map[cli.Flag]string{}
	for _, typed := range flags {
		flag, ok := known[typed.name]
		if !ok {
			return nil, usage.Errorf("%s has no flag %s%s", strings.Join(path, " "), quote("--"+typed.name), advice(typed.name, names, "--", path))
		}
		if !typed.hasValue {
			if takesValue(flag) {
				return nil, usage.Errorf("--%s needs a value", typed.name)
			}
			typed.value = "true"
		}
		_, repeats := flag.(*cli.StringSliceFlag)
		if earlier, ok := seen[flag]; ok && !repeats && earlier != typed.value {
			return nil, usage.Errorf("--%s is given twice, as %s and %s", typed.name, quote(earlier), quote(typed.value))
		}
		seen[flag] = typed.value
		spelled = append(spelled, "--"+flag.Names()[0]+"="+typed.value)
	}
	return spelled, nil
}

func takesValue(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

func commandNames(command *cli.Command) []string {
	var names []string
	for _, sub := range command.VisibleCommands() {
		names = append(names, sub.Name)
	}
	return names
}

// advice ends the message about an unknown name: the name that was probably meant, or where to look.
func advice(typed string, names []string, prefix string, path []string) string {
	for _, name := range names {
		if resembles(typed, name) {
			return fmt.Sprintf("; did you mean %s%s?", prefix, name)
		}
	}
	return fmt.Sprintf("; see '%s'", strings.Join(slices.Concat([]string{"dmpdb", "help"}, path), " "))
}

// resembles reports whether typed is name cut short, or name with one slip.
func resembles(typed, name string) bool {
	typed = strings.ToLower(typed)
	if len(typed) < 3 || len(name) < 3 {
		return typed == name
	}
	for typed != "" && name != "" && typed[0] == name[0] {
		typed, name = typed[1:], name[1:]
	}
	if typed == "" || name == "" {
		return len(typed) <= 3
	}
	swapped := len(typed) > 1 && len(name) > 1 && typed[0] == name[1] && typed[1] == name[0] && typed[2:] == name[2:]
	return swapped || typed[1:] == name[1:] || typed[1:] == name || typed == name[1:]
}

// quote shows what a user typed, cut to fit a line.
func quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}
