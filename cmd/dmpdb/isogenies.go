package main

import (
	"github.com/urfave/cli/v2"

	"dmpdb/internal/gen"
	"dmpdb/internal/math/drinfeld"
)

func init() { register(isogeniesCommand) }

func isogeniesCommand() *cli.Command {
	return &cli.Command{
		Name:     "isogenies",
		Category: categoryModules,
		Usage:    "list the isogenies of a level between two modules, or out of one",
		Description: describe("Lists the N-isogenies over L = F_q[T]/P with their duals, for any N prime to P. With --to, those\nto that module, up to F_q^*; without it, the monic ones to any target.",
			"dmpdb isogenies --q 3 --prime T^5+2*T+1 --level T --from T^2,T^3",
			"dmpdb isogenies --q 3 --prime T^5+2*T+1 --level T --from T^2,T^3 --to 2*T^4+T^2,2*T^4+T+2"),
		Flags: []cli.Flag{
			qFlag(), primeFlag(), levelFlag(), fromFlag(),
			&cli.StringFlag{Name: "to", Usage: "the target `G,D`"},
			formatFlag("text", "json"),
		},
		Action: runIsogenies,
	}
}

func runIsogenies(c *cli.Context) error {
	found, err := findIsogenies(c)
	if err != nil {
		return err
	}
	list := make([]facts, len(found))
	for i, isogeny := range found {
		list[i] = isogenyFacts(isogeny)
	}
	return printResult(c, facts{{key: "isogenies", value: list}}, func(p printer) {
		if len(list) == 1 {
			p.Printf("1 isogeny\n")
		} else {
			p.Printf("%d isogenies\n", len(list))
		}
		for _, isogeny := range list {
			p.Printf("\n")
			isogeny.lines(p)
		}
	})
}

func findIsogenies(c *cli.Context) ([]drinfeld.Isogeny, error) {
	ring, err := readSkewRing(c)
	if err != nil {
		return nil, err
	}
	text, err := required(c, "level")
	if err != nil {
		return nil, err
	}
	level, err := gen.ParseIsogenyLevel(ring.Field().Ring(), text, notes(c))
	if err != nil {
		return nil, err
	}
	from, err := readPair(c, "from", ring)
	if err != nil {
		return nil, err
	}
	defer reporter(c).Mention("finding the isogenies")()
	if !c.IsSet("to") {
		return from.IsogeniesFrom(c.Context, level)
	}
	to, err := readPair(c, "to", ring)
	if err != nil {
		return nil, err
	}
	return from.IsogeniesTo(c.Context, to, level)
}

func isogenyFacts(u drinfeld.Isogeny) facts {
	ring := u.To.Ring()
	return facts{
		{key: "u", value: ring.Format(u.U)},
		{key: "dual", value: ring.Format(u.Dual)},
		{key: "to", value: u.To.String()},
		{key: "to_j", value: ring.Field().Ring().Format(u.To.J())},
		{key: "cyclic", value: u.Cyclic},
	}
}
