package orbit

import (
	"slices"

	"dmpdb/internal/math/gf"
)

// minVector is the shortest run of digits that repays a call of AddMul.
const minVector = 64

// shifter computes f(T + b) in characteristic p.
//
// Since (T + b)^(p^k) = T^(p^k) + b^(p^k), the shift splits into one step for
// each base-p digit of the exponent, and the steps commute. The step for digit
// k combines runs of p^k coefficients. The low digits have short runs, so
// their steps work on the transpose.
type shifter struct {
	field               *gf.Field
	b                   gf.Elem
	transposed, scratch []gf.Elem
}

// shift replaces f by f(T + b), growing its capacity if need be.
func (s *shifter) shift(f []gf.Elem) []gf.Elem {
	n, width := len(f), 1
	for width < minVector && width*width < n {
		width *= s.field.P()
	}
	rows := (n + width - 1) / width
	f = slices.Grow(f, rows*width-n)[:rows*width]
	clear(f[n:])

	s.transposed = resize(s.transposed, len(f))
	transpose(s.transposed, f, rows, width)
	s.steps(s.transposed, rows, s.b)
	transpose(f, s.transposed, width, rows)
	s.steps(f[:n], width, s.field.Pow(s.b, int64(width)))
	return f[:n]
}

// steps shifts by b the polynomial whose coefficients are the runs of f.
func (s *shifter) steps(f []gf.Elem, run int, b gf.Elem) {
	p := s.field.P()
	for ; run < len(f); run, b = run*p, s.field.Frobenius(b) {
		for start := 0; start+run < len(f); start += run * p {
			s.horner(f[start:min(start+run*p, len(f))], run, b)
		}
	}
}

// horner shifts by b a polynomial of at most p runs, by Horner's rule.
func (s *shifter) horner(f []gf.Elem, run int, b gf.Elem) {
	for at := (len(f)-1)/run*run - run; at >= 0; at -= run {
		upper := f[at+run:]
		if len(upper) > run { // AddMul must not see the overlap
			s.scratch = append(s.scratch[:0], upper...)
			upper = s.scratch
		}
		s.field.AddMul(f[at:], upper, b)
	}
}

// transpose writes the transpose of the matrix src to dst. It moves four rows
// at a time, so that each store fills a word.
func transpose(dst, src []gf.Elem, rows, cols int) {
	i := 0
	for ; i+4 <= rows; i += 4 {
		r0 := src[i*cols:][:cols]
		r1, r2, r3 := src[(i+1)*cols:][:cols], src[(i+2)*cols:][:cols], src[(i+3)*cols:][:cols]
		for j, at := 0, i; j < len(r0); j, at = j+1, at+rows {
			out := (*[4]gf.Elem)(dst[at : at+4])
			out[0], out[1], out[2], out[3] = r0[j], r1[j], r2[j], r3[j]
		}
	}
	for ; i < rows; i++ {
		for j, x := range src[i*cols:][:cols] {
			dst[j*rows+i] = x
		}
	}
}

// resize returns a slice of length n with unspecified contents.
func resize(buffer []gf.Elem, n int) []gf.Elem { return slices.Grow(buffer[:0], n)[:n] }
