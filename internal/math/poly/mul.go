package poly

import "dmpdb/internal/math/gf"

// cutoffs holds the lengths at which one algorithm takes over from another.
// BenchmarkCutoffs times the methods on either side.
type cutoffs struct {
	karatsuba int // of the shorter factor
	transform int // of the shorter factor: bit packing, Kronecker substitution or the NTT
	newton    int // of the quotient
	divisor   int // Newton's division needs this length of the divisor too
	halfGCD   int
}

func cutoffsFor(field *gf.Field) cutoffs {
	c := cutoffs{karatsuba: 512, newton: 48, halfGCD: 1024}
	switch q, p := field.Q(), field.P(); {
	case !field.Vectorized():
		c = cutoffs{karatsuba: 64, transform: 48, newton: 256, divisor: 256, halfGCD: 512}
		if q == p {
			c.transform = 256
		}
	case q == 2:
		c.transform = 32
	case p == 2:
		c.transform = 512
	case q == p && p < 64:
		c.transform = 16384
	default:
		c.transform = 4096
	}
	return c
}

// Mul returns f*g.
func (r *Ring) Mul(f, g Poly) Poly {
	if f.IsZero() || g.IsZero() {
		return nil
	}
	product := make(Poly, len(f)+len(g)-1)
	r.AddProduct(product, f, g)
	return product
}

// AddProduct adds f*g to dst, which has at least len(f)+len(g)-1 elements and
// overlaps neither. The factors may end in zeros.
func (r *Ring) AddProduct(dst, f, g []gf.Elem) {
	if len(f) > len(g) {
		f, g = g, f
	}
	switch n := len(f); {
	case n == 0:
	case n < min(r.cutoffs.karatsuba, r.cutoffs.transform):
		r.addClassical(dst, f, g)
	case n < r.cutoffs.transform:
		r.addKaratsuba(dst, f, g)
	case r.field.P() == 2:
		r.addBinary(dst, f, g)
	case r.field.Degree() > 1:
		r.addKronecker(dst, f, g)
	default:
		r.addNTT(dst, f, g)
	}
}

// scratch returns n zeros, from the caller's stack if they fit there.
func scratch[E any](stack []E, n int) []E {
	if n <= len(stack) {
		return stack[:n]
	}
	return make([]E, n)
}
