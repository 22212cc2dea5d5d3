package linalg

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/poly"
)

func drawMatrix(t *rapid.T, square bool) *Matrix {
	f, err := gf.New(rapid.SampledFrom([]int{2, 3, 4, 9, 257}).Draw(t, "q"))
	require.NoError(t, err)
	rows, cols := rapid.IntRange(0, 5).Draw(t, "rows"), rapid.IntRange(0, 5).Draw(t, "cols")
	if square {
		cols = rows
	}
	m := New(f, rows, cols)
	for i := range m.entries {
		m.entries[i] = gf.Elem(rapid.IntRange(0, f.Q()-1).Draw(t, "entry"))
	}
	return m
}

func apply(m *Matrix, v []gf.Elem) []gf.Elem { return m.Mul(&Matrix{m.field, len(v), 1, v}).entries }

func TestKernelAndSolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMatrix(t, false)
		kernel := m.Kernel()
		require.Len(t, kernel, m.Cols()-m.Rank())
		for _, v := range kernel {
			require.Equal(t, make([]gf.Elem, m.Rows()), apply(m, v))
		}
		b := make([]gf.Elem, m.Rows())
		for i := range b {
			b[i] = gf.Elem(rapid.IntRange(0, 1).Draw(t, "b"))
		}
		x, ok := m.Solve(b)
		require.Equal(t, m.beside(&Matrix{m.field, len(b), 1, b}).Rank() == m.Rank(), ok)
		if ok {
			require.Equal(t, b, apply(m, x))
		}
	})
}

// laplace expands the determinant of a matrix over F_q[T] along its first row.
func laplace(r *poly.Ring, rows [][]poly.Poly) poly.Poly {
	if len(rows) == 0 {
		return poly.One()
	}
	var det poly.Poly
	for j := len(rows) - 1; j >= 0; j-- {
		var minor [][]poly.Poly
		for _, row := range rows[1:] {
			minor = append(minor, append(append([]poly.Poly{}, row[:j]...), row[j+1:]...))
		}
		det = r.Sub(r.Mul(rows[0][j], laplace(r, minor)), det)
	}
	return det
}

func TestCharPolyAndInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMatrix(t, true)
		r := poly.NewRing(m.field)
		rows := make([][]poly.Poly, m.Rows())
		for i := range rows {
			for _, x := range m.Row(i) {
				rows[i] = append(rows[i], r.Neg(poly.Const(x)))
			}
			rows[i][i] = r.Add(rows[i][i], poly.T())
		}
		want := laplace(r, rows)
		require.Equal(t, want, m.CharPoly())
		inverse, ok := m.Inverse()
		require.Equal(t, want.Coeff(0) != 0, ok)
		if ok {
			require.Equal(t, Identity(m.field, m.Rows()), m.Mul(inverse))
		}
	})
}
