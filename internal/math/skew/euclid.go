package skew

import "slices"

// RightDivMod returns the quotient and the remainder in f = quotient·g + remainder.
func (r *Ring) RightDivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	l := r.field
	quotient = make(Poly, len(f)-g.Deg())
	twists := r.twists(g[:g.Deg()], len(quotient))
	inverses := r.twists(Const(l.Inv(g.Lead())), len(quotient))
	rest := slices.Clone(f)
	for i := quotient.Deg(); i >= 0; i-- {
		k := i % len(twists)
		quotient[i] = l.Mul(rest[i+g.Deg()], inverses[k][0])
		r.addMul(rest[i:], twists[k], l.Neg(quotient[i]))
	}
	return quotient, Trim(rest[:g.Deg()])
}

// RightGCD returns the monic generator of L{τ}·f + L{τ}·g: the greatest common
// right divisor, whose roots are the common roots. It is zero if f and g are.
func (r *Ring) RightGCD(f, g Poly) Poly {
	for !g.IsZero() {
		_, remainder := r.RightDivMod(f, g)
		f, g = g, remainder
	}
	return r.Monic(f)
}

// LeftLCM returns the monic generator of L{τ}·f ∩ L{τ}·g: the least u·f = v·g.
// It is zero if f or g is.
func (r *Ring) LeftLCM(f, g Poly) Poly {
	a, b := f, g
	u, next := One(), Poly(nil) // a = u·f and b = next·f, modulo L{τ}·g
	for !b.IsZero() {
		quotient, remainder := r.RightDivMod(a, b)
		a, b = b, remainder
		u, next = next, r.Sub(u, r.Mul(quotient, next))
	}
	return r.Monic(r.Mul(next, f))
}

// LeftDivMod returns the quotient and the remainder in f = g·quotient + remainder.
func (r *Ring) LeftDivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	l := r.field
	inverse := l.Inv(g.Lead())
	quotient = make(Poly, len(f)-g.Deg())
	rest := slices.Clone(f)
	for i := quotient.Deg(); i >= 0; i-- {
		quotient[i] = l.FrobeniusPow(l.Mul(rest[i+g.Deg()], inverse), -g.Deg())
		twists := r.twists(Poly{l.Neg(quotient[i])}, g.Deg())
		for j, c := range g[:g.Deg()] {
			rest[i+j] = l.Add(rest[i+j], l.Mul(c, twists[j%len(twists)][0]))
		}
	}
	return quotient, Trim(rest[:g.Deg()])
}

// LeftGCD returns the monic generator of f·L{τ} + g·L{τ}: the greatest common
// left divisor. It is zero if f and g are.
func (r *Ring) LeftGCD(f, g Poly) Poly {
	for !g.IsZero() {
		_, remainder := r.LeftDivMod(f, g)
		f, g = g, remainder
	}
	return r.monicOnRight(f)
}

// RightLCM returns the monic generator of f·L{τ} ∩ g·L{τ}: the least f·u = g·v.
// It is zero if f or g is.
func (r *Ring) RightLCM(f, g Poly) Poly {
	a, b := f, g
	u, next := One(), Poly(nil) // a = f·u and b = f·next, modulo g·L{τ}
	for !b.IsZero() {
		quotient, remainder := r.LeftDivMod(a, b)
		a, b = b, remainder
		u, next = next, r.Sub(u, r.Mul(next, quotient))
	}
	return r.monicOnRight(r.Mul(f, next))
}

// monicOnRight returns the monic f·c, which has the left divisors of f.
func (r *Ring) monicOnRight(f Poly) Poly {
	if f.IsZero() {
		return nil
	}
	return r.Mul(f, Const(r.field.FrobeniusPow(r.field.Inv(f.Lead()), -f.Deg())))
}
