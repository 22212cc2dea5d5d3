package poly

// GCD returns the monic greatest common divisor, and zero if f and g are zero.
func (r *Ring) GCD(f, g Poly) Poly {
	for !g.IsZero() {
		f, g = g, r.Mod(f, g)
	}
	return r.Monic(f)
}

// XGCD returns d = GCD(f, g) and the u, v of least degree with d = u*f + v*g.
func (r *Ring) XGCD(f, g Poly) (d, u, v Poly) {
	u = One()
	nextU, nextV := Poly(nil), One()
	for !g.IsZero() {
		quotient, remainder := r.DivMod(f, g)
		f, g = g, remainder
		u, nextU = nextU, r.Sub(u, r.Mul(quotient, nextU))
		v, nextV = nextV, r.Sub(v, r.Mul(quotient, nextV))
	}
	if f.IsZero() {
		return nil, nil, nil
	}
	c := r.field.Inv(f.Lead())
	return r.Scale(f, c), r.Scale(u, c), r.Scale(v, c)
}

// InvMod returns the inverse of f modulo m, if there is one.
func (r *Ring) InvMod(f, m Poly) (inverse Poly, ok bool) {
	d, u, _ := r.XGCD(r.Mod(f, m), m)
	if !d.IsOne() {
		return nil, false
	}
	return u, true
}
