package gf

import "dmpdb/internal/math/simd"

// Vectorized reports whether vector kernels serve this field: the primes below
// 256, the powers of two up to 256, and 9, 25, 49 and 121.
func (f *Field) Vectorized() bool { return f.combiner != nil }

// Pad rounds n up to a length that the kernels take whole.
func (f *Field) Pad(n int) int {
	if f.combiner == nil {
		return n
	}
	return (n + simd.DigitLanes - 1) &^ (simd.DigitLanes - 1)
}

// AddMul adds c*src[i] to dst[i] for every index of src. The two are the same
// slice or do not overlap.
func (f *Field) AddMul(dst, src []Elem, c Elem) {
	if c == 0 {
		return
	}
	dst = dst[:len(src)]
	if n := len(src) &^ (simd.DigitLanes - 1); n > 0 && f.combiner != nil {
		f.combiner.Combine(simd.Digits(dst[:n]), simd.Digits(src), []simd.Tap{{Coeff: uint16(c)}})
		dst, src = dst[n:], src[n:]
	}
	switch {
	case f.p == 2 && c == 1:
		for i, x := range src {
			dst[i] ^= x
		}
	case f.degree == 1:
		for i, x := range src {
			dst[i] = f.FromUint32(uint32(dst[i]) + uint32(c)*uint32(x))
		}
	case f.p == 2:
		log, exp := f.log, f.exp[f.log[c]:]
		for i, x := range src {
			dst[i] ^= exp[log[x]]
		}
	case f.sum != nil:
		sum, times := f.sum, &f.products[c]
		for i, x := range src {
			dst[i] = Elem(sum[dst[i]][times[uint8(x)]])
		}
	default:
		for i, x := range src {
			dst[i] = f.addLogarithms(dst[i], f.Mul(c, x))
		}
	}
}

// Combine adds the sum of tap.Coeff*src[tap.Offset+j] to each dst[j]. A tap
// needs Pad(len(dst)) elements of src, and none of them may lie in dst.
func (f *Field) Combine(dst, src []Elem, taps []simd.Tap) {
	if f.combiner == nil {
		for _, tap := range taps {
			f.AddMul(dst, src[tap.Offset:][:len(dst)], Elem(tap.Coeff))
		}
		return
	}
	n := len(dst) &^ (simd.DigitLanes - 1)
	f.combiner.Combine(simd.Digits(dst[:n]), simd.Digits(src), taps)
	if n < len(dst) {
		var tail [simd.DigitLanes]Elem
		copy(tail[:], dst[n:])
		f.combiner.Combine(simd.Digits(tail[:]), simd.Digits(src[n:]), taps)
		copy(dst[n:], tail[:])
	}
}

// AddRows adds the sum of x[i]*src[start+i*stride+j] to each dst[j], on the
// terms of Combine. A positive stride gives a vector times a matrix, and the
// stride -1 gives a convolution.
func (f *Field) AddRows(dst, src []Elem, start, stride int, x []Elem) {
	const batch = 64
	var taps [batch]simd.Tap
	for len(x) > 0 {
		rows, n := min(len(x), batch), 0
		for _, c := range x[:rows] {
			taps[n%batch] = simd.Tap{Offset: int32(start), Coeff: uint16(c)}
			n += int((uint32(c) + 0xffff) >> 16) // keeps the tap unless c is zero, with no branch
			start += stride
		}
		f.Combine(dst, src, taps[:n])
		x = x[rows:]
	}
}
