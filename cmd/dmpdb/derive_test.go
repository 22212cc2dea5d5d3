package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestVolcanoExampleQueries(t *testing.T) {
	db := filepath.Join(t.TempDir(), "db")
	dmpdb := func(input string, args ...string) string {
		var out, messages strings.Builder
		require.Equal(t, exitDone, run(t.Context(), append(args, "--db", db), strings.NewReader(input), &out, &messages), messages.String())
		return strings.ReplaceAll(out.String(), "\r", "")
	}
	dmpdb("", "derive", "--q", "3", "--prime", "T^7+2*T^2+1", "--level", "T")
	for name, row := range map[string]string{
		// Example 7.1 of Caranay, Greenberg and Scheidler is the tallest volcano of this graph.
		"shapes":        `3,T\^7\+2\*T\^2\+1,T,ordinary,2,\d+,\d+,3`,
		"tallest":       `,T,0,[^,]+,3\n.*,T,1,[^,]+,6\n.*,T,2,[^,]+,18`,
		"supersingular": `,\d+,274`, // (3^7 − 3)/8 + 1
		"loops":         `,T,0,[^,]+,4,1`,
	} {
		query, err := os.ReadFile("../../schema/examples/volcano_" + name + ".sql")
		require.NoError(t, err)
		require.Regexp(t, row+"\n", dmpdb(string(query), "sql", "--format", "csv", "-"), name)
	}
}
