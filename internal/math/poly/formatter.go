package poly

import (
	"encoding/binary"
	"slices"
	"strconv"
	"unsafe"

	"dmpdb/internal/math/gf"
)

// Formatter writes what Format does, for whole tables. Use one per goroutine.
//
// A term is a prefix such as "2*T^", the thousands of the exponent, and an
// ending such as "042+". The first two change only once in a thousand terms.
type Formatter struct {
	ring     *Ring
	prefixes []string // by coefficient; past len(heads), filled in as needed
	longest  int      // of the prefixes, if q is at most len(heads)
	heads    [256]head
}

// head is all of a term but its ending. That of zero has no size, so the next
// term overwrites it: there is no branch on a digit.
type head struct {
	text         [headSize]byte
	length, size int // of the text, and of the text with an ending
}

const headSize = 16

// paddedEndings holds "000+" to "999+" as little-endian words, and bareEndings
// the same without leading zeros.
var paddedEndings, bareEndings = func() (padded, bare [1000]uint32) {
	for n := range padded {
		text := []byte(strconv.Itoa(1000 + n)[1:] + "+")
		padded[n] = binary.LittleEndian.Uint32(text)
		bare[n] = padded[n] >> (8 * (3 - len(strconv.Itoa(n))))
	}
	return padded, bare
}()

// NewFormatter returns a Formatter for r.
func (r *Ring) NewFormatter() *Formatter {
	w := &Formatter{ring: r, prefixes: make([]string, r.field.Q())}
	if q := r.field.Q(); q <= len(w.heads) {
		for c := 1; c < q; c++ {
			w.longest = max(w.longest, len(w.prefix(gf.Elem(c))))
		}
	}
	return w
}

func (w *Formatter) prefix(c gf.Elem) string {
	if w.prefixes[c] == "" {
		w.prefixes[c] = string(w.ring.appendTerm(nil, Term{1, c}, "T^"))
	}
	return w.prefixes[c]
}

// Append adds the text of f to dst. It may write anywhere in dst's spare capacity.
func (w *Formatter) Append(dst []byte, f Mixed) []byte {
	start := len(dst)
	if len(f.Sparse) > 0 {
		dst = w.appendSparse(dst, f.Sparse)
	} else {
		dst = w.appendDense(dst, f.Dense)
	}
	for n := int64(1); n >= 0; n-- {
		if c := f.Coeff(n); c != 0 {
			dst = append(w.appendLow(dst, n, c), '+')
		}
	}
	if len(dst) == start {
		return append(dst, '0')
	}
	return dst[:len(dst)-1]
}

// appendLow writes the term of exponent 0 or 1, which is a part of the prefix.
func (w *Formatter) appendLow(dst []byte, exponent int64, c gf.Elem) []byte {
	prefix := w.prefix(c)
	switch {
	case exponent == 1:
		return append(dst, prefix[:len(prefix)-len("^")]...)
	case c == 1:
		return append(dst, '1')
	}
	return append(dst, prefix[:len(prefix)-len("*T^")]...)
}

// appendSparse writes the terms of exponent 2 and more, each with a plus sign.
func (w *Formatter) appendSparse(dst []byte, f Sparse) []byte {
	var buffer [20]byte
	thousands, text := int64(0), buffer[:0]
	for i := len(f) - 1; i >= 0 && f[i].Exp >= 2; i-- {
		t := f[i]
		dst = append(dst, w.prefix(t.Coeff)...)
		if t.Exp < 1000 {
			dst = append(strconv.AppendInt(dst, t.Exp, 10), '+')
			continue
		}
		if t.Exp/1000 != thousands {
			thousands = t.Exp / 1000
			text = strconv.AppendInt(buffer[:0], thousands, 10)
		}
		dst = binary.LittleEndian.AppendUint32(append(dst, text...), paddedEndings[t.Exp%1000])
	}
	return dst
}

// appendDense is appendSparse for a dense polynomial. It goes by runs of
// exponents that have the same thousands and the same number of digits.
func (w *Formatter) appendDense(dst []byte, f Poly) []byte {
	var buffer [20]byte
	for len(f) > 2 {
		low, thousands, endings, size := 2, buffer[:0], bareEndings[:], len("2+")
		switch top := f.Deg(); {
		case top >= 1000:
			low, endings, size = top/1000*1000, paddedEndings[:], len("000+")
			thousands = strconv.AppendInt(thousands, int64(top/1000), 10)
		case top >= 100:
			low, size = 100, len("100+")
		case top >= 10:
			low, size = 10, len("10+")
		}
		dst = w.appendRun(dst, f[low:], thousands, endings[low%1000:], size)
		f = f[:low]
	}
	return dst
}

// appendRun writes the term of each run[i], which has endings[i] of the given size.
func (w *Formatter) appendRun(dst []byte, run []gf.Elem, thousands []byte, endings []uint32, size int) []byte {
	q := len(w.prefixes)
	if q > len(w.heads) || q > len(run) || w.longest+len(thousands) > headSize {
		for i := len(run) - 1; i >= 0; i-- {
			if run[i] != 0 {
				dst = append(append(dst, w.prefix(run[i])...), thousands...)
				dst = binary.LittleEndian.AppendUint32(dst, endings[i])[:len(dst)+size]
			}
		}
		return dst
	}
	for c := 1; c < q; c++ {
		h := &w.heads[c]
		h.length = copy(h.text[:], w.prefixes[c])
		h.length += copy(h.text[h.length:], thousands)
		h.size = h.length + size
	}
	dst = slices.Grow(dst, len(run)*(w.longest+len(thousands)+size)+headSize+4)
	return dst[:len(dst)+storeTerms(dst[len(dst):cap(dst)], run, endings, &w.heads)]
}

// storeTerms returns the number of bytes that it filled. It checks no bounds:
// dst has room for the largest head on every digit, and for one spare term.
//
//go:noinline
func storeTerms(dst []byte, run []gf.Elem, endings []uint32, heads *[256]head) int {
	base, n := unsafe.Pointer(unsafe.SliceData(dst)), 0
	endings = endings[:len(run)]
	for i := len(run) - 1; i >= 0; i-- {
		h, out := &heads[uint8(run[i])], unsafe.Add(base, n)
		text, length, size, ending := h.text, h.length, h.size, endings[i]
		*(*[headSize]byte)(out) = text
		binary.LittleEndian.PutUint32((*[4]byte)(unsafe.Add(out, length))[:], ending)
		n += size
	}
	return n
}
