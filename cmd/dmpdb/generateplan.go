package main

import (
	"math"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/gen"
	"dmpdb/internal/machine"
)

type costJSON struct {
	Seconds float64 `json:"seconds"`
	Memory  float64 `json:"memory"`
	Size    float64 `json:"size"`
}

func newCostJSON(cost gen.Cost) costJSON {
	return costJSON{math.Ceil(cost.Seconds*1000) / 1000, math.Ceil(cost.Memory), math.Ceil(cost.Size)}
}

type stepJSON struct {
	Kind      gen.Kind      `json:"kind"`
	Q         int           `json:"q"`
	Level     string        `json:"level,omitempty"`
	Prime     string        `json:"prime,omitempty"`
	Psi       int           `json:"psi,omitempty"`
	Algorithm gen.Algorithm `json:"algorithm,omitempty"`
	Primes    int64         `json:"primes,omitempty,string"`
	Precision *int          `json:"precision,omitempty"`
	costJSON
}

type planJSON struct {
	Jobs int `json:"jobs"`
	costJSON
	AlreadyStored gen.Counts `json:"already_stored"`
	Steps         []stepJSON `json:"steps"`
}

// printPlan prints what --dry-run found.
func printPlan(c *cli.Context, plan *gen.Plan) error {
	result := planJSON{Jobs: plan.Jobs, costJSON: newCostJSON(plan.Total()), AlreadyStored: plan.AlreadyStored, Steps: []stepJSON{}}
	for _, step := range plan.Steps {
		s := stepJSON{Kind: step.Kind, Q: step.Ring.Field().Q(), Algorithm: step.Algorithm(), Primes: step.Count, costJSON: newCostJSON(step.Alone())}
		if step.Kind == gen.KindExpansion {
			s.Precision = &step.Precision
		} else {
			s.Level, s.Psi = step.Level.String(), step.Level.Psi()
		}
		if step.Kind == gen.KindGraph {
			s.Prime = step.Ring.Format(step.Prime)
		}
		result.Steps = append(result.Steps, s)
	}
	return printResult(c, result, func(p printer) {
		columns := tabwriter.NewWriter(p, 0, 0, 2, ' ', 0)
		row := func(name string, cost gen.Cost) {
			printer{columns}.Printf("%s\t%s\t%s\t%s\n", name,
				machine.FormatSeconds(cost.Seconds), machine.FormatBytes(cost.Memory), machine.FormatBytes(cost.Size))
		}
		printer{columns}.Printf("step\ttime\tmemory\tsize\n")
		for _, step := range plan.Steps {
			row(step.String(), step.Alone())
		}
		row("total", plan.Total())
		_ = columns.Flush() // printResult reports a failed write.
		p.Printf("threads: %d\nalready stored: %s\n", plan.Jobs, plan.AlreadyStored)
	})
}
