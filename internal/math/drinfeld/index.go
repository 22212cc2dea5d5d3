package drinfeld

import (
	"context"

	"dmpdb/internal/math/poly"
	"dmpdb/internal/math/quadratic"
	"dmpdb/internal/math/skew"
)

// IndexValuation returns the power of the prime in the index of A[F] in the
// endomorphism ring of an ordinary module, given order = A[F]. It is the direct
// test: ℓ^k divides the index exactly when φ_(ℓ^k) right-divides F − φ_c.
func (m RankTwo) IndexValuation(ctx context.Context, order *quadratic.Order, prime poly.Poly) (int, error) {
	r := m.Field().Ring()
	height := r.Valuation(order.Conductor(), prime)
	rest, err := m.frobeniusMinus(ctx, order.Centre(), r.Pow(prime, height))
	if err != nil {
		return 0, err
	}
	for k := height; k > 0; k-- {
		divisor, err := m.PhiContext(ctx, r.Pow(prime, k))
		if err != nil {
			return 0, err
		}
		// Each divisor divides the last, so the remainder can be carried on.
		if _, rest = m.ring.RightDivMod(rest, divisor); rest.IsZero() {
			return k, nil
		}
	}
	return 0, nil
}

// frobeniusMinus returns the remainder of F − φ_c on right division by φ_n,
// which is how F − c acts on the n-torsion.
func (m Module) frobeniusMinus(ctx context.Context, c, n poly.Poly) (skew.Poly, error) {
	field := m.Field()
	modulus, err := m.PhiContext(ctx, n)
	if err != nil || modulus.Deg() == 0 {
		return nil, err
	}
	modulus = m.ring.Monic(modulus)
	start := min(field.Degree(), modulus.Deg()-1)
	power := append(make(skew.Poly, start), poly.One())
	for range field.Degree() - start {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		power = append(skew.Poly{nil}, conjugate(field, power)...)
		if len(power) == len(modulus) {
			power = m.ring.Sub(power, m.ring.Scale(power[len(power)-1], modulus))
		}
	}
	scalar, err := m.PhiContext(ctx, field.Ring().Mod(c, n))
	return m.ring.Sub(power, scalar), err
}
