package main

import (
	"github.com/urfave/cli/v2"

	"dmpdb/internal/gen"
	"dmpdb/internal/gen/shard"
)

// generateShard is generate under --shard.
func generateShard(c *cli.Context, requests []gen.Request) error {
	part, err := shard.Parse(c.String("shard"))
	if err != nil {
		return err
	}
	run, err := gen.NewRun(c.Context, requests, part.Count)
	if err != nil {
		return err
	}
	return runPlan(c,
		func(e *gen.Engine) (*gen.Plan, error) {
			return e.PlanShard(c.Context, run, part.Number, c.Bool("dry-run"))
		},
		func(e *gen.Engine, plan *gen.Plan) (gen.Counts, error) {
			return e.GenerateShard(c.Context, run, part.Number, plan)
		})
}
