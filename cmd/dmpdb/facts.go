package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// fact is one key of a JSON object, and one line of text.
type fact struct {
	key   string
	value any    // nil is null
	text  string // if the line should show something other than the value
}

// facts is a JSON object that keeps its keys in order.
type facts []fact

func (list facts) MarshalJSON() ([]byte, error) {
	members := make([]string, len(list))
	for i, f := range list {
		value, err := json.Marshal(f.value)
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Sprintf("%q:%s", f.key, value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// lines prints the facts in two columns.
func (list facts) lines(p printer) {
	width := 0
	for _, f := range list {
		width = max(width, len(f.key))
	}
	for _, f := range list {
		text := fmt.Sprint(f.value)
		if f.value == nil {
			text = "-"
		}
		text = strings.ReplaceAll(cmp.Or(f.text, text), "\n", "\n"+strings.Repeat(" ", width+2))
		p.Printf("%-*s  %s\n", width, f.key, text)
	}
}

func printFacts(c *cli.Context, list facts) error { return printResult(c, list, list.lines) }
