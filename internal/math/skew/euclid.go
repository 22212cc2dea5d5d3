package skew

import "slices"

// RightDivMod returns the quotient and the remainder in f = quotient·g + remainder.
func (r *Ring) RightDivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	return r.engine((len(f)-g.Deg())*len(g)).rightDivMod(f, g)
}

// RightGCD returns the monic generator of L{τ}·f + L{τ}·g: the greatest common
// right divisor, whose roots are the common roots. It is zero if f and g are.
func (r *Ring) RightGCD(f, g Poly) Poly {
	return r.Monic(r.engine(len(f)*len(g)).rightGCD(f, g))
}

// LeftLCM returns the monic generator of L{τ}·f ∩ L{τ}·g: the least u·f = v·g.
// It is zero if f or g is.
func (r *Ring) LeftLCM(f, g Poly) Poly { return r.Monic(r.Mul(r.Annihilator(f, g), f)) }

// Annihilator returns the monic u of least degree such that g divides u·f on
// the right. It is zero if g is zero and f is not.
func (r *Ring) Annihilator(f, g Poly) Poly {
	return r.Monic(r.engine(len(f)*len(g)).annihilator(f, g))
}

// LeftDivMod returns the quotient and the remainder in f = g·quotient + remainder.
func (r *Ring) LeftDivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	quotient, remainder = r.opposite((len(f)-g.Deg())*len(g)).rightDivMod(r.moveAcross(f, -1), r.moveAcross(g, -1))
	return r.moveAcross(quotient, 1), r.moveAcross(remainder, 1)
}

// LeftGCD returns the monic generator of f·L{τ} + g·L{τ}: the greatest common
// left divisor. It is zero if f and g are.
func (r *Ring) LeftGCD(f, g Poly) Poly {
	gcd := r.opposite(len(f)*len(g)).rightGCD(r.moveAcross(f, -1), r.moveAcross(g, -1))
	return r.moveAcross(r.Monic(gcd), 1)
}

// RightLCM returns the monic generator of f·L{τ} ∩ g·L{τ}: the least f·u = g·v.
// It is zero if f or g is.
func (r *Ring) RightLCM(f, g Poly) Poly {
	if f.IsZero() || g.IsZero() {
		return nil
	}
	opposite := r.opposite(len(f) * len(g))
	f, g = r.moveAcross(f, -1), r.moveAcross(g, -1)
	return r.moveAcross(r.Monic(opposite.product(opposite.annihilator(f, g), f)), 1)
}

// moveAcross takes coefficients from the left of the powers of τ to their right
// (sign -1), or back (sign 1). Read with its coefficients on the right, L{τ} is
// the opposite of the ring where τ·c = c^(1/q)·τ, so left and right trade places.
func (r *Ring) moveAcross(f Poly, sign int) Poly {
	moved := slices.Clone(f)
	for i, c := range f {
		moved[i] = r.field.FrobeniusPow(c, sign*i)
	}
	return moved
}

func (r *Ring) opposite(work int) engine { return r.engine(work).opposite() }
