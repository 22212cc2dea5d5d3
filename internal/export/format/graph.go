package format

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"dmpdb/internal/math/modpoly"
	"dmpdb/internal/math/poly"
	"dmpdb/internal/math/volcano"
	"dmpdb/internal/usage"
)

// Vertex is a j-invariant and its place in a graph. A supersingular one has the
// depth volcano.None and the conductor 0.
type Vertex struct {
	J, Conductor   poly.Poly
	Volcano, Depth int
}

// Edge says that To is a root of Φ(X, From) of the given multiplicity.
type Edge struct {
	From, To     poly.Poly
	Multiplicity int
}

// Graph is a whole isogeny graph over L. Each function streams in ascending order.
type Graph struct {
	Level     modpoly.Level
	Prime     poly.Poly
	Volcanoes func(yield func(number int, v volcano.Summary) error) error
	Vertices  func(yield func(Vertex) error) error
	Edges     func(yield func(Edge) error) error
}

// graphLayout is how one format writes a graph. An edge's pattern takes from, to
// and multiplicity; a vertex's takes j, volcano and depth. A format with no
// pattern for a vertex lists edges alone.
type graphLayout struct{ head, vertex, middle, edge, tail string }

// WriteGraph streams g to w.
func WriteGraph(ctx context.Context, w io.Writer, f Format, g Graph) error {
	d := Document{kind: KindGraph, ring: g.Level.Ring(), level: g.Level, prime: g.Prime}
	out := &graphWriter{ctx: ctx, out: bufio.NewWriterSize(w, 32<<10), ring: d.ring}
	var l graphLayout
	switch f {
	case Table:
		l = graphLayout{edge: "[%s,%s] %d\n"}
	case CSV:
		l = graphLayout{head: "j_from,j_to,multiplicity\n", edge: "%s,%s,%d\n"}
	case GP:
		l = gpGraphLayout(d)
	case Sage:
		l = sageGraphLayout(d)
	case Magma:
		l = magmaGraphLayout(d)
	case JSON:
		return out.json(d, g)
	default:
		return usage.Errorf("a graph has no format %q", string(f))
	}
	out.text(l.head)
	if l.vertex != "" {
		if err := g.Vertices(func(v Vertex) error { return out.row(l.vertex, d.ring.Format(v.J), v.Volcano, v.Depth) }); err != nil {
			return err
		}
	}
	out.text(l.middle)
	return out.finish(g, l.edge, l.tail)
}

type graphWriter struct {
	ctx  context.Context
	out  *bufio.Writer
	ring *poly.Ring
	// separator comes before each row but the first after a text.
	separator string
	first     bool
}

func (w *graphWriter) text(s string) {
	_, _ = w.out.WriteString(s) // The buffer keeps its first error.
	w.first = true
}

func (w *graphWriter) row(pattern string, args ...any) error {
	if !w.first {
		w.text(w.separator)
	}
	w.first = false
	if _, err := fmt.Fprintf(w.out, pattern, args...); err != nil {
		return err
	}
	return w.ctx.Err()
}

func (w *graphWriter) finish(g Graph, edge, tail string) error {
	err := g.Edges(func(e Edge) error { return w.row(edge, w.ring.Format(e.From), w.ring.Format(e.To), e.Multiplicity) })
	if err != nil {
		return err
	}
	w.text(tail)
	return w.out.Flush()
}

func (w *graphWriter) json(d Document, g Graph) error {
	w.separator = ","
	w.text(d.jsonHead() + `  "volcanoes": [`)
	err := g.Volcanoes(func(number int, v volcano.Summary) error {
		shape := `"height": null, "crater_size": null`
		if v.Kind != volcano.Supersingular {
			shape = fmt.Sprintf(`"height": %d, "crater_size": %d`, v.Height, v.CraterSize)
		}
		return w.row("\n"+`    {"volcano": %d, "kind": %q, %s, "vertices": %d}`, number, string(v.Kind), shape, v.Size)
	})
	if err != nil {
		return err
	}
	w.text("\n  ],\n  \"vertices\": [")
	err = g.Vertices(func(v Vertex) error {
		place := `"depth": null, "conductor": null`
		if v.Depth != volcano.None {
			place = fmt.Sprintf(`"depth": %d, "conductor": %q`, v.Depth, w.ring.Format(v.Conductor))
		}
		return w.row("\n"+`    {"j": %q, "volcano": %d, %s}`, w.ring.Format(v.J), v.Volcano, place)
	})
	if err != nil {
		return err
	}
	w.text("\n  ],\n  \"edges\": [")
	return w.finish(g, "\n"+`    {"from": %q, "to": %q, "multiplicity": %d}`, "\n  ]\n}\n")
}
