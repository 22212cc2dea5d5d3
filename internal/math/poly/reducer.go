package poly

import (
	"math/big"
	"slices"
)

// Reducer takes many long polynomials modulo one m. It is safe for concurrent use.
type Reducer struct {
	ring *Ring
	m    Poly
}

// NewReducer returns the Reducer for a non-zero m.
func (r *Ring) NewReducer(m Poly) *Reducer { return &Reducer{r, m} }

// Reduce returns f mod m. The result shares no memory with f.
func (d *Reducer) Reduce(f Mixed) Poly {
	r := d.ring
	sum := slices.Clone(r.Mod(f.Dense, d.m))
	for _, t := range f.Sparse {
		sum = r.AddScaled(sum, r.PowMod(T(), big.NewInt(t.Exp), d.m), t.Coeff)
	}
	return sum
}
