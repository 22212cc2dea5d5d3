// Package residue is the field L = F_q[T]/P, for a prime P of any degree.
//
// An element is its remainder modulo P, and like every poly.Poly it is never
// changed once made. Methods other than Reduce take remainders, and do not
// check that. A Field is safe for concurrent use.
package residue

import (
	"math/big"
	"math/rand/v2"

	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/poly"
	"dmpdb/internal/usage"
)

// Elem is a remainder modulo P.
type Elem = poly.Poly

// Field is F_q[T]/P.
type Field struct {
	ring *poly.Ring
	p    poly.Poly
}

// New returns F_q[T]/p. It makes p monic.
func New(r *poly.Ring, p poly.Poly) (*Field, error) {
	if p.Deg() < 1 {
		return nil, usage.Errorf("%s is not prime: it is a constant", r.Format(p))
	}
	if !r.IsIrreducible(p) {
		return nil, usage.Errorf("%s is not prime: it factors as %s", r.Format(p), r.FormatFactored(p))
	}
	return &Field{r, r.Monic(p)}, nil
}

// Ring returns F_q[T].
func (l *Field) Ring() *poly.Ring { return l.ring }

// Modulus returns P.
func (l *Field) Modulus() poly.Poly { return l.p }

// Degree returns the degree of P.
func (l *Field) Degree() int { return l.p.Deg() }

// Size returns the number of elements, as a new integer.
func (l *Field) Size() *big.Int {
	q := big.NewInt(int64(l.ring.Field().Q()))
	return q.Exp(q, big.NewInt(int64(l.Degree())), nil)
}

// T returns the class of T.
func (l *Field) T() Elem { return l.Reduce(poly.T()) }

// Reduce returns the class of f.
func (l *Field) Reduce(f poly.Poly) Elem { return l.ring.Mod(f, l.p) }

// Add returns x + y.
func (l *Field) Add(x, y Elem) Elem { return l.ring.Add(x, y) }

// Sub returns x - y.
func (l *Field) Sub(x, y Elem) Elem { return l.ring.Sub(x, y) }

// Neg returns -x.
func (l *Field) Neg(x Elem) Elem { return l.ring.Neg(x) }

// Mul returns xy.
func (l *Field) Mul(x, y Elem) Elem { return l.Reduce(l.ring.Mul(x, y)) }

// Div returns x/y. It panics if y is zero.
func (l *Field) Div(x, y Elem) Elem { return l.Mul(x, l.Inv(y)) }

// Inv returns 1/x. It panics if x is zero.
func (l *Field) Inv(x Elem) Elem {
	inverse, ok := l.ring.InvMod(x, l.p)
	if !ok {
		panic("residue: division by zero")
	}
	return inverse
}

// Pow returns x^n for any integer n, with 0^0 = 1.
func (l *Field) Pow(x Elem, n *big.Int) Elem {
	if n.Sign() < 0 {
		x, n = l.Inv(x), new(big.Int).Neg(n)
	}
	return l.ring.PowMod(x, n, l.p)
}

// Frobenius returns x^q.
func (l *Field) Frobenius(x Elem) Elem { return l.Pow(x, big.NewInt(int64(l.ring.Field().Q()))) }

// FrobeniusPow returns x^(q^k), for any integer k.
func (l *Field) FrobeniusPow(x Elem, k int) Elem {
	for range (k%l.Degree() + l.Degree()) % l.Degree() {
		x = l.Frobenius(x)
	}
	return x
}

// Norm returns the norm of x to F_q.
func (l *Field) Norm(x Elem) gf.Elem {
	norm := x
	for range l.Degree() - 1 {
		norm = l.Mul(x, l.Frobenius(norm))
	}
	return norm.Coeff(0)
}

// Trace returns the trace of x to F_q.
func (l *Field) Trace(x Elem) gf.Elem {
	trace := x
	for range l.Degree() - 1 {
		trace = l.Add(x, l.Frobenius(trace))
	}
	return trace.Coeff(0)
}

// Random returns a uniform element.
func (l *Field) Random(rng *rand.Rand) Elem { return l.ring.Random(rng, l.Degree()) }

// Index numbers the elements from 0 in poly.Compare order, by reading the
// coefficients in base q. It needs a field of at most 2^64 elements.
func (l *Field) Index(x Elem) uint64 {
	q, index := uint64(l.ring.Field().Q()), uint64(0)
	for i := x.Deg(); i >= 0; i-- {
		index = index*q + uint64(x[i])
	}
	return index
}

// FromIndex is the inverse of Index.
func (l *Field) FromIndex(index uint64) Elem {
	var x Elem
	for q := uint64(l.ring.Field().Q()); index > 0; index /= q {
		x = append(x, gf.Elem(index%q))
	}
	return x
}
