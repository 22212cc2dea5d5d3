package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/gen"
	"dmpdb/internal/store"
)

func init() { register(listCommand) }

func listCommand() *cli.Command {
	return &cli.Command{
		Name:     "list",
		Category: categoryDatabase,
		Usage:    "list what is stored",
		Description: describe("Lists the tables, reductions, j-expansions and isogeny graphs, with the checks that\n"+
			"each passed. The grid flags narrow it. Reductions are counted by level, unless\n"+
			"--prime or --prime-deg is given; the JSON always has each one.",
			"dmpdb list", "dmpdb list --q 3 --deg 2 --prime-deg 1..2", "dmpdb list --format json"),
		Flags:  append(gridFlags(), formatFlag("text", "json")),
		Action: runList,
	}
}

func runList(c *cli.Context) error {
	grid, err := readGrid(c)
	if err != nil {
		return err
	}
	return withStored(c, func(db *store.DB) error {
		h, err := gen.ListHoldings(c.Context, db, grid)
		if err != nil {
			return err
		}
		tables, expansions, graphs := listTables(h), listExpansions(h), listGraphs(h)
		if wantsJSON(c) {
			return printJSON(c, facts{{key: "tables", value: tables}, {key: "reductions", value: listReductions(h)},
				{key: "j_expansions", value: expansions}, {key: "graphs", value: graphs}})
		}
		if len(h.Tables)+len(h.Reductions)+len(h.JExpansions)+len(h.Graphs) == 0 {
			notes(c)("nothing of the kind is stored in %s", db.Path())
		}
		reductions := countReductions(h)
		if grid.NamesPrimes() {
			reductions = listReductions(h)
		}
		return printText(c, func(p printer) { printSections(p, tables, reductions, expansions, graphs) })
	})
}

// contentsColumns end the row of a stored entry. The text leaves out the digest.
var contentsColumns = []string{"nonzero_coefficients", "bytes", "algorithm", "checks", "digest"}

func withContents(c store.Contents, row ...any) []any {
	return append(row, int64(c.Coefficients), c.Bytes, c.Algorithm, c.CheckNames(), c.Digest)
}

func contentsSection(title string, columns ...string) section {
	return section{title: title, columns: append(columns, contentsColumns...), jsonOnly: 1}
}

func listTables(h gen.Holdings) section {
	s := contentsSection("Tables", "q", "level", "level_degree", "level_is_prime", "psi", "height", "height_bound")
	for _, t := range h.Tables {
		s.rows = append(s.rows, withContents(t.Contents, int64(t.Q), t.Level, int64(t.LevelDegree), t.LevelIsPrime, int64(t.Psi), t.Height, t.HeightBound))
	}
	return s
}

func listReductions(h gen.Holdings) section {
	s := contentsSection("Reductions", "q", "level", "prime")
	for _, r := range h.Reductions {
		s.rows = append(s.rows, withContents(r.Contents, int64(r.Q), r.Level, r.Prime))
	}
	return s
}

func countReductions(h gen.Holdings) section {
	s := section{title: "Reductions", columns: []string{"q", "level", "primes", "prime_degrees", "bytes"}}
	for rest := h.Reductions; len(rest) > 0; {
		first, count, bytes := rest[0], 0, int64(0)
		for ; count < len(rest) && rest[count].Q == first.Q && rest[count].Level == first.Level; count++ {
			bytes += rest[count].Bytes
		}
		degrees := fmt.Sprint(first.PrimeDegree)
		if last := rest[count-1].PrimeDegree; last != first.PrimeDegree {
			degrees += fmt.Sprint("..", last)
		}
		s.rows, rest = append(s.rows, []any{int64(first.Q), first.Level, int64(count), degrees, bytes}), rest[count:]
	}
	return s
}

func listExpansions(h gen.Holdings) section {
	s := contentsSection("j-expansions", "q", "precision")
	for _, j := range h.JExpansions {
		s.rows = append(s.rows, withContents(j.Contents, int64(j.Q), int64(j.Precision)))
	}
	return s
}

func listGraphs(h gen.Holdings) section {
	s := section{title: "Isogeny graphs", columns: []string{"q", "prime", "level", "vertices", "edges", "volcanoes"}}
	for _, g := range h.Graphs {
		s.rows = append(s.rows, []any{int64(g.Q), g.Prime, g.Level, int64(g.Vertices), int64(g.Edges), int64(g.Volcanoes)})
	}
	return s
}
