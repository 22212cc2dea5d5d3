package gen

import (
	"context"
	"slices"

	"dmpdb/internal/math/notation"
	"dmpdb/internal/store"
)

// Holdings are the entries of a database that a grid admits, in order.
type Holdings struct {
	Tables      []store.Table
	Reductions  []store.Reduction
	JExpansions []store.JExpansion
	Graphs      []store.Graph
}

// ListHoldings reads no coefficient. An entry with a damaged name is listed
// whenever its field is.
func ListHoldings(ctx context.Context, db *store.DB, grid *Grid) (h Holdings, err error) {
	if h.Reductions, err = db.Reductions(ctx); err != nil {
		return h, err
	}
	if h.Graphs, err = db.Graphs(ctx); err != nil {
		return h, err
	}
	if h.Tables, err = db.Tables(ctx); err != nil {
		return h, err
	}
	if h.JExpansions, err = db.JExpansions(ctx); err != nil {
		return h, err
	}
	f := nameFilter{grid, map[levelKey]bool{}}
	h.Tables = slices.DeleteFunc(h.Tables, func(t store.Table) bool { return !f.hasLevel(t.Q, t.Level) })
	h.Reductions = slices.DeleteFunc(h.Reductions, func(r store.Reduction) bool { return !f.hasLevel(r.Q, r.Level) || !f.hasPrime(r.Q, r.Prime) })
	h.Graphs = slices.DeleteFunc(h.Graphs, func(g store.Graph) bool { return !f.hasLevel(g.Q, g.Level) || !f.hasPrime(g.Q, g.Prime) })
	h.JExpansions = slices.DeleteFunc(h.JExpansions, func(j store.JExpansion) bool { return !grid.HasField(j.Q) })
	return h, ctx.Err()
}

// nameFilter applies a grid to stored names.
type nameFilter struct {
	grid   *Grid
	levels map[levelKey]bool
}

func (f nameFilter) hasLevel(q int, text string) bool {
	has, known := f.levels[levelKey{q, text}]
	if !known {
		has = f.grid.HasField(q)
		if ring, err := RingOf(q); has && err == nil {
			level, err := ParseLevel(ring, text, func(string, ...any) {})
			has = err != nil || f.grid.HasLevel(level)
		}
		f.levels[levelKey{q, text}] = has
	}
	return has
}

func (f nameFilter) hasPrime(q int, text string) bool {
	if !f.grid.NamesPrimes() {
		return true
	}
	ring, err := RingOf(q)
	if err != nil {
		return true
	}
	p, err := notation.Poly(ring, text)
	return err != nil || f.grid.HasPrime(ring, p)
}

// Provenance counts the entries of one kind that were made and checked alike.
type Provenance struct {
	Kind      string   `json:"kind"`
	Algorithm string   `json:"algorithm"`
	Checks    []string `json:"checks"`
	Count     int      `json:"count"`
}

// Provenances says how the tables, reductions and j-expansions were made and checked.
func (h Holdings) Provenances() []Provenance {
	groups := []Provenance{}
	add := func(kind string, c store.Contents) {
		at := slices.IndexFunc(groups, func(g Provenance) bool {
			return g.Kind == kind && g.Algorithm == c.Algorithm && slices.Equal(g.Checks, c.CheckNames())
		})
		if at < 0 {
			at, groups = len(groups), append(groups, Provenance{Kind: kind, Algorithm: c.Algorithm, Checks: c.CheckNames()})
		}
		groups[at].Count++
	}
	for _, t := range h.Tables {
		add("table", t.Contents)
	}
	for _, r := range h.Reductions {
		add("reduction", r.Contents)
	}
	for _, j := range h.JExpansions {
		add("j-expansion", j.Contents)
	}
	return groups
}
