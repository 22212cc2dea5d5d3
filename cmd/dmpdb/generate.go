package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/gen"
	"dmpdb/internal/usage"
)

func init() { register(generateCommand) }

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:     "generate",
		Category: categoryTables,
		Usage:    "compute, check and store the tables of a grid",
		Description: describe("Stores each level's modular polynomial, its reductions at the given primes, and each q's\n"+
			"j-expansion. It skips what is stored, so the same command resumes after any interruption.",
			"dmpdb generate --q 2..5,7 --deg 1..2",
			"dmpdb generate --q 3 --level T^2+1 --prime-deg 1..4",
			"dmpdb generate --grid data/grids/default.toml --dry-run"),
		Flags: append(sweepFlags(),
			&cli.StringFlag{Name: "shard", Usage: "do only the part `I/N` of the grid, from 1, for merge to join"},
			&cli.BoolFlag{Name: "dry-run", Usage: "print the plan with estimates, and change nothing", DisableDefaultText: true},
			formatFlag("text", "json")),
		Action: generate,
	}
}

// sweepFlags say what to generate, and with what means.
func sweepFlags() []cli.Flag {
	return slices.Concat(gridFlags(), []cli.Flag{
		&cli.StringSliceFlag{Name: "grid", Usage: "read the grids from a TOML `FILE`", TakesFile: true},
		precisionFlag(),
		&cli.StringFlag{Name: "algorithm", Usage: "the `METHOD`: auto, isogeny, series", Value: string(gen.Auto)},
		&cli.DurationFlag{Name: "checkpoint-every", Usage: "the `TIME` between checkpoints inside a level", Value: gen.DefaultCheckpointEvery},
	}, engineFlags())
}

func generate(c *cli.Context) error {
	requests, err := readRequests(c)
	if err != nil {
		return err
	}
	if c.IsSet("shard") {
		return generateShard(c, requests)
	}
	return runRequests(c, requests)
}

// runRequests plans the requests and, unless this is a dry run, carries them out.
func runRequests(c *cli.Context, requests []gen.Request) error {
	return runPlan(c,
		func(e *gen.Engine) (*gen.Plan, error) { return e.Plan(c.Context, requests, c.Bool("dry-run")) },
		func(e *gen.Engine, plan *gen.Plan) (gen.Counts, error) { return e.Generate(c.Context, plan) })
}

func runPlan(c *cli.Context, makePlan func(*gen.Engine) (*gen.Plan, error), carryOut func(*gen.Engine, *gen.Plan) (gen.Counts, error)) error {
	// The plan comes first, so that a refused request leaves no database behind.
	var plan *gen.Plan
	err := withEngineFor(c, gen.Peek, func(e *gen.Engine) (err error) {
		plan, err = makePlan(e)
		return err
	})
	if err != nil {
		return err
	}
	if c.Bool("dry-run") {
		return printPlan(c, plan)
	}
	var stored gen.Counts
	err = withEngine(c, func(e *gen.Engine) (err error) {
		stored, err = carryOut(e, plan)
		return err
	})
	if err != nil {
		return err
	}
	return printResult(c, map[string]gen.Counts{"stored": stored, "already_stored": plan.AlreadyStored}, func(p printer) {
		p.Printf("stored: %s\nalready stored: %s\n", stored, plan.AlreadyStored)
	})
}

// readRequests reads sweepFlags.
func readRequests(c *cli.Context) ([]gen.Request, error) {
	requests, err := readGrids(c)
	if err != nil {
		return nil, err
	}
	precision, err := readPrecision(c)
	if err != nil {
		return nil, err
	}
	algorithm, err := gen.ParseAlgorithm(c.String("algorithm"))
	if err != nil {
		return nil, err
	}
	for i := range requests {
		if c.IsSet("precision") {
			requests[i].Precision = precision
		}
		if c.IsSet("algorithm") {
			requests[i].Algorithm = algorithm
		}
		if err := requests[i].Validate(); err != nil {
			return nil, err
		}
	}
	return requests, nil
}

func readGrids(c *cli.Context) ([]gen.Request, error) {
	if !c.IsSet("grid") {
		grid, err := readGrid(c)
		return []gen.Request{{Grid: grid, Precision: gen.DefaultPrecision, Algorithm: gen.Auto}}, err
	}
	for _, flag := range gridFlags() {
		if name := flag.Names()[0]; c.IsSet(name) {
			return nil, usage.Errorf("--%s cannot go with --grid: put it in the file", name)
		}
	}
	var requests []gen.Request
	for _, path := range c.StringSlice("grid") {
		more, err := gen.ReadGridFile(path, notes(c))
		if err != nil {
			return nil, err
		}
		requests = append(requests, more...)
	}
	return requests, nil
}
