package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"
)

// Factor is a monic prime with its multiplicity.
type Factor struct {
	Prime Poly
	Mult  int
}

// IsIrreducible reports whether f is prime up to a unit.
func (r *Ring) IsIrreducible(f Poly) bool {
	q := big.NewInt(int64(r.field.Q()))
	h := T()
	for range f.Deg() / 2 {
		h = r.PowMod(h, q, f)
		if !r.GCD(f, r.Sub(h, T())).IsOne() {
			return false
		}
	}
	return f.Deg() > 0
}

// Factor returns the primes of f in Compare order. Zero and the units have none.
func (r *Ring) Factor(f Poly) []Factor {
	var factors []Factor
	q := big.NewInt(int64(r.field.Q()))
	rng := rand.New(rand.NewPCG(1, 1))
	f = r.Monic(f)
	h := T()
	for d := 1; 2*d <= f.Deg(); d++ {
		h = r.PowMod(h, q, f)
		for _, p := range r.splitEqualDegree(r.GCD(f, r.Sub(h, T())), d, rng) {
			var n int
			n, f = r.remove(f, p)
			factors = append(factors, Factor{p, n})
		}
	}
	if f.Deg() > 0 {
		factors = append(factors, Factor{f, 1})
	}
	slices.SortFunc(factors, func(x, y Factor) int { return Compare(x.Prime, y.Prime) })
	return factors
}

func (r *Ring) splitEqualDegree(f Poly, d int, rng *rand.Rand) []Poly {
	if f.Deg() < 1 {
		return nil
	}
	if f.Deg() == d {
		return []Poly{f}
	}
	p := int64(r.field.P())
	var trace Poly
	x := r.Random(rng, f.Deg())
	for range d * r.field.Degree() {
		trace = r.Add(trace, x)
		x = r.PowMod(x, big.NewInt(p), f)
	}
	g := r.GCD(f, r.Sub(r.PowMod(trace, big.NewInt(p/2), f), One()))
	return append(r.splitEqualDegree(g, d, rng), r.splitEqualDegree(r.Div(f, g), d, rng)...)
}
