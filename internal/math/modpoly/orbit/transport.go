package orbit

import (
	"context"
	"sync"

	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/modpoly"
	"dmpdb/internal/math/poly"
)

// Transporter applies one Map to many coefficients. Use one per goroutine.
type Transporter struct {
	m       Map
	twisted []gf.Elem // σ on F_q
	shifter shifter
	dense   []gf.Elem
	sparse  poly.Sparse
}

// NewTransporter returns a Transporter for m.
func (m Map) NewTransporter() *Transporter {
	f := m.field
	// σ(c) is c(aT + b): scale first, while c may be sparse, then shift by b/a.
	t := &Transporter{m: m, twisted: make([]gf.Elem, f.Q())}
	t.shifter = shifter{field: f, b: f.Div(m.b, m.a), pascal: map[gf.Elem][][]gf.Elem{}}
	for c := range t.twisted {
		t.twisted[c] = m.constant(f, gf.Elem(c))
	}
	return t
}

// Apply returns the image of c, which is valid until the next call. A sparse
// value stays sparse unless the map translates T.
func (t *Transporter) Apply(c modpoly.Coefficient) modpoly.Coefficient {
	if t.m.IsIdentity() || c.Value.IsZero() {
		return c
	}
	weight := int64(c.I + c.J - t.m.psi)
	if len(c.Value.Sparse) == 0 {
		t.scaleDense(c.Value.Dense, weight)
	} else {
		t.scaleSparse(c.Value.Sparse, weight)
		if t.m.b == 0 {
			c.Value = poly.Mixed{Sparse: t.sparse}
			return c
		}
		t.dense = resize(t.dense, int(c.Value.Deg())+1)
		clear(t.dense)
		for _, term := range t.sparse {
			t.dense[term.Exp] = term.Coeff
		}
	}
	if t.m.b != 0 {
		t.shifter.shift(t.dense)
	}
	c.Value = poly.Mixed{Dense: t.dense}
	return c
}

// scaleSparse sends each term c·T^n to σ(c)·a^(n+weight)·T^n.
func (t *Transporter) scaleSparse(terms poly.Sparse, weight int64) {
	f := t.m.field
	t.sparse = t.sparse[:0]
	for _, term := range terms {
		term.Coeff = f.Mul(t.twisted[term.Coeff], f.Pow(t.m.a, term.Exp+weight))
		t.sparse = append(t.sparse, term)
	}
}

// scaleDense is scaleSparse for dense input. The factor has period q − 1 in n.
func (t *Transporter) scaleDense(digits poly.Poly, weight int64) {
	f := t.m.field
	t.dense = append(t.dense[:0], digits...)
	dense := t.dense
	if t.m.twist != 0 {
		for n, c := range dense {
			dense[n] = t.twisted[c]
		}
	}
	if t.m.a == 1 {
		return
	}
	period, factor := f.Q()-1, f.Pow(t.m.a, weight)
	for first := range min(period, len(dense)) {
		for n := first; factor != 1 && n < len(dense); n += period {
			dense[n] = f.Mul(dense[n], factor)
		}
		factor = f.Mul(factor, t.m.a)
	}
}

// Apply returns the image of c. A Transporter is cheaper for many.
func (m Map) Apply(c modpoly.Coefficient) modpoly.Coefficient { return m.NewTransporter().Apply(c) }

// Transport returns the image of a whole table, with the same chunks.
func (m Map) Transport(src modpoly.Source) modpoly.Source {
	if m.IsIdentity() {
		return src
	}
	return &transported{Source: src, idle: sync.Pool{New: func() any { return m.NewTransporter() }}}
}

type transported struct {
	modpoly.Source
	idle sync.Pool
}

func (s *transported) Chunk(ctx context.Context, n int, yield func(modpoly.Coefficient) error) error {
	t := s.idle.Get().(*Transporter)
	defer s.idle.Put(t)
	return s.Source.Chunk(ctx, n, func(c modpoly.Coefficient) error { return yield(t.Apply(c)) })
}
