package residue

import (
	"math/big"

	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/poly"
)

// packed is a polynomial in X over L after Kronecker's substitution X = T^slot.
// A slot has room for the product of two elements, so a product over L is one
// product over F_q. Each slot holds a remainder.
type packed = poly.Poly

// polynomials is the ring L[X].
type polynomials struct {
	*Field
	slot int
}

func (l *Field) polynomials() polynomials { return polynomials{l, 2*l.Degree() - 1} }

func (a polynomials) pack(coefficients ...Elem) packed {
	f := make([]gf.Elem, len(coefficients)*a.slot)
	for i, c := range coefficients {
		copy(f[i*a.slot:], c)
	}
	return poly.Trim(f)
}

func (a polynomials) deg(f packed) int { return (len(f)+a.slot-1)/a.slot - 1 }

// coeff reduces the slot of X^i. The result may share memory with f.
func (a polynomials) coeff(f []gf.Elem, i int) Elem {
	return a.Reduce(poly.Trim(f[i*a.slot : min((i+1)*a.slot, len(f))]))
}

// reduceSlots turns sums of products into a polynomial, in place.
func (a polynomials) reduceSlots(f []gf.Elem) packed {
	for at := 0; at < len(f); at += a.slot {
		slot := f[at:min(at+a.slot, len(f))]
		clear(slot[copy(slot, a.Reduce(poly.Trim(slot))):])
	}
	return poly.Trim(f)
}

func (a polynomials) monic(f packed) packed {
	return a.reduceSlots(a.ring.Mul(f, a.Inv(a.coeff(f, a.deg(f)))))
}

// divide returns the quotient and the remainder by a monic g. It overwrites f,
// whose slots need not be reduced: each is reduced once, when it is needed.
func (a polynomials) divide(f []gf.Elem, g packed) (quotient, remainder packed) {
	n := a.deg(g)
	low := g[:n*a.slot]
	for i := a.deg(f); i >= n; i-- {
		slot := f[i*a.slot : min((i+1)*a.slot, len(f))]
		digit := a.reduceSlots(slot)
		a.ring.AddProduct(f[(i-n)*a.slot:i*a.slot], a.Neg(digit), poly.Trim(low))
	}
	split := min(len(low), len(f))
	return poly.Trim(f[split:]), a.reduceSlots(f[:split:split])
}

func (a polynomials) divMod(f, g packed) (quotient, remainder packed) {
	return a.divide(append([]gf.Elem(nil), f...), g)
}

// gcd takes a monic f, and returns a monic divisor.
func (a polynomials) gcd(f, g packed) packed {
	for !g.IsZero() {
		g = a.monic(g)
		_, remainder := a.divMod(f, g)
		f, g = g, remainder
	}
	return f
}

// quotientRing is L[X] modulo a monic f of degree at least two.
type quotientRing struct {
	polynomials
	f      packed
	powers map[int]packed // X^(q^k), by k
}

func (a polynomials) modulo(f packed) quotientRing { return quotientRing{a, f, map[int]packed{}} }

func (a polynomials) x() packed { return poly.Monomial(1, a.slot) }

func (b quotientRing) mul(g, h packed) packed {
	_, remainder := b.divide(b.ring.Mul(g, h), b.f)
	return remainder
}

// pow takes n >= 1.
func (b quotientRing) pow(g packed, n *big.Int) packed {
	power := g
	for i := n.BitLen() - 2; i >= 0; i-- {
		if power = b.mul(power, power); n.Bit(i) == 1 {
			power = b.mul(power, g)
		}
	}
	return power
}

// twist returns g^(q^k). For a large k it evaluates the conjugate of g at
// X^(q^k), as in von zur Gathen and Shoup, "Computing Frobenius maps and
// factoring polynomials".
func (b quotientRing) twist(g packed, k int) packed {
	if exponent := new(big.Int).Exp(b.q(), big.NewInt(int64(k)), nil); k == 1 || exponent.BitLen() <= b.deg(g) {
		return b.pow(g, exponent)
	}
	at := b.xPower(k)
	var value packed
	for i := b.deg(g); i >= 0; i-- {
		value = b.ring.Add(b.mul(value, at), b.FrobeniusPow(b.coeff(g, i), k))
	}
	return value
}

// xPower returns X^(q^k), for k >= 1.
func (b quotientRing) xPower(k int) packed {
	power, known := b.powers[k]
	switch {
	case known:
	case k == 1:
		power = b.twist(b.x(), 1)
	case k%2 == 1:
		power = b.twist(b.xPower(k-1), 1)
	default:
		power = b.twist(b.xPower(k/2), k/2)
	}
	b.powers[k] = power
	return power
}

// trace returns the sum of g^(q^i) for i below k.
func (b quotientRing) trace(g packed, k int) packed {
	switch {
	case k == 1:
		return g
	case k%2 == 1:
		return b.ring.Add(g, b.twist(b.trace(g, k-1), 1))
	}
	half := b.trace(g, k/2)
	return b.ring.Add(half, b.twist(half, k/2))
}
