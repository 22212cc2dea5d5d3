package residue

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"dmpdb/internal/math/poly"
)

// Root is a root with its multiplicity.
type Root struct {
	Value Elem
	Mult  int
}

// Roots returns the roots in L of the polynomial with coefficients f, low term
// first, in poly.Compare order. It returns none for the zero polynomial.
func (l *Field) Roots(f []Elem) []Root {
	f = trim(f)
	if len(f) < 2 {
		return nil
	}
	x := []Elem{nil, poly.One()}
	var roots []Root
	for _, value := range l.split(l.gcd(f, l.sub(l.powMod(x, l.Size(), f), x)), rand.New(rand.NewPCG(1, 1))) {
		root, linear := Root{Value: value}, []Elem{l.Neg(value), poly.One()}
		for g, rest := l.divMod(f, linear); len(rest) == 0; g, rest = l.divMod(g, linear) {
			root.Mult++
		}
		roots = append(roots, root)
	}
	slices.SortFunc(roots, func(a, b Root) int { return poly.Compare(a.Value, b.Value) })
	return roots
}

func (l *Field) split(f []Elem, rng *rand.Rand) []Elem {
	if len(f) < 2 {
		return nil
	}
	if len(f) == 2 {
		return []Elem{l.Neg(l.Div(f[0], f[1]))}
	}
	k := l.ring.Field()
	x := trim([]Elem{l.Random(rng), l.Random(rng)})
	var trace []Elem
	for range l.Degree() * k.Degree() {
		trace = l.sub(trace, x)
		x = l.powMod(x, big.NewInt(int64(k.P())), f)
	}
	g := l.gcd(f, l.sub(l.powMod(trace, big.NewInt(int64(k.P()/2)), f), []Elem{poly.One()}))
	h, _ := l.divMod(f, g)
	return append(l.split(g, rng), l.split(h, rng)...)
}

func trim(f []Elem) []Elem {
	for len(f) > 0 && f[len(f)-1].IsZero() {
		f = f[:len(f)-1]
	}
	return f
}

func (l *Field) sub(f, g []Elem) []Elem {
	h := make([]Elem, max(len(f), len(g)))
	copy(h, f)
	for i, c := range g {
		h[i] = l.Sub(h[i], c)
	}
	return trim(h)
}

func (l *Field) divMod(f, g []Elem) (quotient, rest []Elem) {
	if len(f) < len(g) {
		return nil, f
	}
	rest, quotient = slices.Clone(f), make([]Elem, len(f)-len(g)+1)
	inverse := l.Inv(g[len(g)-1])
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = l.Mul(rest[i+len(g)-1], inverse)
		for j, c := range g {
			rest[i+j] = l.Sub(rest[i+j], l.Mul(quotient[i], c))
		}
	}
	return quotient, trim(rest)
}

func (l *Field) mulMod(f, g, m []Elem) []Elem {
	h := make([]Elem, len(f)+len(g))
	for i, x := range f {
		for j, y := range g {
			h[i+j] = l.Add(h[i+j], l.Mul(x, y))
		}
	}
	_, h = l.divMod(trim(h), m)
	return h
}

func (l *Field) powMod(f []Elem, n *big.Int, m []Elem) []Elem {
	power := []Elem{poly.One()}
	for i := n.BitLen() - 1; i >= 0; i-- {
		power = l.mulMod(power, power, m)
		if n.Bit(i) == 1 {
			power = l.mulMod(power, f, m)
		}
	}
	return power
}

func (l *Field) gcd(f, g []Elem) []Elem {
	for len(g) > 0 {
		_, rest := l.divMod(f, g)
		f, g = g, rest
	}
	return f
}
