package gf

// AddMul adds c*src[i] to dst[i] for every index of src.
func (f *Field) AddMul(dst, src []Elem, c Elem) {
	dst = dst[:len(src)]
	switch {
	case c == 0:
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
