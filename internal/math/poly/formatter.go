package poly

// Formatter writes what Format does, for whole tables. Use one per goroutine.
type Formatter struct{ ring *Ring }

// NewFormatter returns a Formatter for r.
func (r *Ring) NewFormatter() *Formatter { return &Formatter{r} }

// Append adds the text of f to dst. It may write anywhere in dst's spare capacity.
func (w *Formatter) Append(dst []byte, f Mixed) []byte {
	return w.ring.appendTerms(dst, f.ToSparse(), "T")
}
