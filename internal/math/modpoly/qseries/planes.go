package qseries

import (
	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/poly"
	"dmpdb/internal/math/residue"
)

// planes is a vector over K = F_q[T]/P, split by digit: planes[b][n] is the
// coefficient of T^b in entry n. Arithmetic over K then runs on long vectors
// over F_q.
type planes [][]gf.Elem

func newPlanes(digits, n int) planes {
	all, v := make([]gf.Elem, digits*n), make(planes, digits)
	for b := range v {
		v[b] = all[b*n:][:n:n]
	}
	return v
}

func (v planes) len() int { return len(v[0]) }

func (v planes) at(n int) residue.Elem {
	x := make([]gf.Elem, len(v))
	for b := range v {
		x[b] = v[b][n]
	}
	return poly.Trim(x)
}

func (v planes) set(n int, x residue.Elem) {
	for b := range v {
		v[b][n] = x.Coeff(b)
	}
}

// from returns the entries from n on, without copying.
func (v planes) from(n int) planes {
	tail := make(planes, len(v))
	for b := range v {
		tail[b] = v[b][n:]
	}
	return tail
}

// arithmetic works on planes over one field, for one goroutine.
type arithmetic struct {
	k      *residue.Field
	f      *gf.Field
	column []gf.Elem
}

func newArithmetic(k *residue.Field) arithmetic {
	return arithmetic{k, k.Ring().Field(), make([]gf.Elem, k.Degree()+1)}
}

// addScaled adds c·src to dst from entry at on, as far as both reach.
func (a arithmetic) addScaled(dst planes, at int, src planes, c residue.Elem) {
	n := min(dst.len()-at, src.len())
	if n <= 0 || c.IsZero() {
		return
	}
	column, top := a.column, len(dst) // column runs through c·T^b
	clear(column[copy(column, c):])
	for _, plane := range src {
		for b, digit := range column[:top] {
			if digit != 0 {
				a.f.AddMul(dst[b][at:], plane[:n], digit)
			}
		}
		copy(column[1:], column)
		column[0] = 0
		a.f.AddMul(column, a.k.Modulus(), a.f.Neg(column[top]))
	}
}

// mul returns the product of two series of one length, by Kronecker substitution.
func (a arithmetic) mul(x, y planes) planes {
	degree, n := len(x), x.len()
	stride := 2*degree - 1
	digits := a.k.Ring().Mul(x.interleave(stride), y.interleave(stride))
	digits = digits[:min(len(digits), n*stride)]
	product := newPlanes(stride, n)
	for b, plane := range product {
		for i, at := 0, b; at < len(digits); i, at = i+1, at+stride {
			plane[i] = digits[at]
		}
	}
	for top := stride - 1; top >= degree; top-- {
		for b, c := range a.k.Modulus()[:degree] {
			a.f.AddMul(product[top-degree+b], product[top], a.f.Neg(c))
		}
	}
	return product[:degree]
}

func (v planes) interleave(stride int) poly.Poly {
	digits := make([]gf.Elem, v.len()*stride)
	for b, plane := range v {
		for i, digit := range plane {
			digits[i*stride+b] = digit
		}
	}
	return poly.Trim(digits)
}

// powQ returns the q-th power of a series.
func (a arithmetic) powQ(x planes) planes {
	power, q := newPlanes(len(x), x.len()), a.f.Q()
	for i := 0; i*q < x.len(); i++ {
		power.set(i*q, a.k.Frobenius(x.at(i)))
	}
	return power
}
