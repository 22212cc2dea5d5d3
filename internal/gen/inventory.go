package gen

import (
	"context"

	"dmpdb/internal/store"
)

// inventory is what a database holds, for planning.
type inventory struct {
	tables     map[levelKey]bool
	byQ        map[int][]store.Table
	reductions map[levelKey][]store.Reduction
	precisions map[int]int
	// bytes is a generous figure for the space that all this takes.
	bytes float64
}

func (e *Engine) inventory(ctx context.Context) (*inventory, error) {
	inv := &inventory{
		tables: map[levelKey]bool{}, byQ: map[int][]store.Table{},
		reductions: map[levelKey][]store.Reduction{}, precisions: map[int]int{},
	}
	if e.db == nil {
		return inv, nil
	}
	tables, err := e.db.Tables(ctx)
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		inv.tables[levelKey{t.Q, t.Level}], inv.byQ[t.Q] = true, append(inv.byQ[t.Q], t)
		inv.count(t.Contents)
	}
	reductions, err := e.db.Reductions(ctx)
	if err != nil {
		return nil, err
	}
	for _, r := range reductions {
		key := levelKey{r.Q, r.Level}
		inv.reductions[key] = append(inv.reductions[key], r)
		inv.count(r.Contents)
	}
	expansions, err := e.db.JExpansions(ctx)
	for _, j := range expansions {
		inv.precisions[j.Q] = j.Precision
		inv.count(j.Contents)
	}
	return inv, err
}

func (inv *inventory) count(c store.Contents) {
	inv.bytes += float64(c.Bytes)*pageOverhead + float64(c.Coefficients)*rowBytes + itemBytes
}
