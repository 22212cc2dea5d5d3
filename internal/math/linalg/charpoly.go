package linalg

import (
	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/poly"
)

// CharPoly returns det(T - m), through the Hessenberg form.
func (m *Matrix) CharPoly() poly.Poly {
	if m.rows != m.cols {
		panic("linalg: characteristic polynomial of a matrix that is not square")
	}
	f, h := m.field, m.hessenberg()
	minors := []poly.Poly{poly.One()} // of the leading blocks
	for k := range m.rows {
		next := append(poly.Poly{0}, minors[k]...)
		subdiagonal := f.Neg(1)
		for i := k; i >= 0; i-- {
			f.AddMul(next, minors[i], f.Mul(subdiagonal, h.At(i, k)))
			if i > 0 {
				subdiagonal = f.Mul(subdiagonal, h.At(i, i-1))
			}
		}
		minors = append(minors, next)
	}
	return minors[m.rows]
}

// hessenberg returns a conjugate of m that is zero below the subdiagonal.
func (m *Matrix) hessenberg() *Matrix {
	f, h := m.field, m.Clone()
	multipliers := make([]gf.Elem, h.rows)
	for top := 1; top < h.rows-1; top++ {
		found := h.findPivot(top, top-1)
		if found < 0 {
			continue
		}
		h.swapRows(top, found)
		for i := range h.rows {
			row := h.Row(i)
			row[top], row[found] = row[found], row[top]
		}
		for i := top + 1; i < h.rows; i++ {
			multipliers[i] = f.Div(h.At(i, top-1), h.At(top, top-1))
			f.AddMul(h.Row(i), h.Row(top), f.Neg(multipliers[i]))
		}
		for i := range h.rows {
			row := h.Row(i)
			for j := top + 1; j < h.rows; j++ {
				row[top] = f.Add(row[top], f.Mul(multipliers[j], row[j]))
			}
		}
	}
	return h
}
