package poly

// Mul returns f*g.
func (r *Ring) Mul(f, g Poly) Poly {
	if len(f) > len(g) {
		f, g = g, f
	}
	if f.IsZero() {
		return nil
	}
	product := make(Poly, len(f)+len(g)-1)
	for i, c := range f {
		r.field.AddMul(product[i:], g, c)
	}
	return product
}
