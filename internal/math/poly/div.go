package poly

import (
	"math/big"
	"slices"
)

// DivMod returns the quotient and the remainder of f by g.
func (r *Ring) DivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	inverse := r.field.Inv(g.Lead())
	rest := slices.Clone(f)
	quotient = make(Poly, len(f)-g.Deg())
	for i := quotient.Deg(); i >= 0; i-- {
		quotient[i] = r.field.Mul(rest[i+g.Deg()], inverse)
		r.field.AddMul(rest[i:], g, r.field.Neg(quotient[i]))
	}
	return quotient, Trim(rest[:g.Deg()])
}

// Div returns the quotient of f by g.
func (r *Ring) Div(f, g Poly) Poly {
	quotient, _ := r.DivMod(f, g)
	return quotient
}

// Mod returns the remainder of f by g.
func (r *Ring) Mod(f, g Poly) Poly {
	_, remainder := r.DivMod(f, g)
	return remainder
}

// PowMod returns f^n mod m, for n >= 0.
func (r *Ring) PowMod(f Poly, n *big.Int, m Poly) Poly {
	f = r.Mod(f, m)
	power := r.Mod(One(), m)
	for i := n.BitLen() - 1; i >= 0; i-- {
		power = r.Mod(r.Mul(power, power), m)
		if n.Bit(i) == 1 {
			power = r.Mod(r.Mul(power, f), m)
		}
	}
	return power
}

// Valuation returns the largest n such that p^n divides f. There is none if f
// is zero or p is constant, and the result is then -1.
func (r *Ring) Valuation(f, p Poly) int {
	if f.IsZero() || p.Deg() < 1 {
		return -1
	}
	n, _ := r.remove(f, p)
	return n
}

// remove writes f as p^n * rest with n largest, in about 2 log n divisions.
func (r *Ring) remove(f, p Poly) (n int, rest Poly) {
	quotient, remainder := r.DivMod(f, p)
	if !remainder.IsZero() {
		return 0, f
	}
	n, rest = r.remove(quotient, r.Mul(p, p))
	if quotient, remainder = r.DivMod(rest, p); remainder.IsZero() {
		return 2*n + 2, quotient
	}
	return 2*n + 1, rest
}
