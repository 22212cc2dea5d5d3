package simd

import (
	"encoding/binary"
	"unsafe"
)

// DigitLanes is the number of 16-bit digits that a Combiner takes at a time.
const DigitLanes = 16

// Digits views a slice of any 16-bit type as what the kernels take.
func Digits[E ~uint16](x []E) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
}

// Tap is Coeff times the digits that start at Offset.
type Tap struct {
	Offset int32
	Coeff  uint16
}

type combinerKind uint8

const (
	primeKind     combinerKind = iota // F_p: a lane holds an unreduced sum
	quadraticKind                     // F_{p^2}: each byte of a lane holds a coordinate's sum
	nibbleKind                        // even q up to 16: one table look-up
	byteKind                          // even q up to 256: a look-up for each nibble
)

// Combiner forms linear combinations of vectors over a small F_q. The digit
// Σ c_i p^i stands for the element with coordinates c_i.
type Combiner struct {
	kind  combinerKind
	p     uint16
	batch int // the number of taps that cannot overflow a lane
	// constants holds, twice each, p, its reciprocal, 256 − p and a mask.
	constants [4]uint32
	// table holds two halves for each coefficient: the products with a low and
	// a high nibble, or the multipliers of a digit and of its high coordinate.
	table [256][32]byte
}

// NewCombiner returns the Combiner for the field with the given multiplication,
// or nil if no kernel suits it.
func NewCombiner(p, q int, mul func(x, y int) int) *Combiner {
	if q > 256 {
		return nil
	}
	const twice = 0x10001
	c := &Combiner{p: uint16(p)}
	switch {
	case p == 2:
		c.kind, c.batch, c.constants[3] = byteKind, 1<<30, 15*twice
		if q <= 16 {
			c.kind = nibbleKind
		}
		for i := range q * 16 {
			x, nibble := i/16, i%16
			c.table[x][nibble], c.table[x][16+nibble] = byte(mul(x, nibble%q)), byte(mul(x, nibble<<4%q))
		}
	case p == q:
		c.kind, c.batch = primeKind, (0xffff-(p-1))/((p-1)*(p-1))
		c.constants = [4]uint32{uint32(p) * twice, uint32(0x10000/p) * twice}
		for x := range q {
			binary.LittleEndian.PutUint32(c.table[x][:], uint32(x)*twice)
		}
	case p*p == q && p <= 11:
		c.kind, c.batch = quadraticKind, (0xff-(p-1))/(2*(p-1)*(p-1))
		c.constants = [4]uint32{uint32(p) * twice, uint32(0x10000/p+1) * twice, uint32(256-p) * twice, 0xff * twice}
		for x := range q {
			// For y = y0 + p·y1, the product is y·x + y1·(a·x − p·x), modulo 2^16.
			low, high := c.spread(uint16(x)), c.spread(uint16(mul(x, p)))
			binary.LittleEndian.PutUint32(c.table[x][:], uint32(low)*twice)
			binary.LittleEndian.PutUint32(c.table[x][16:], uint32(high-c.p*low)*twice)
		}
	default:
		return nil
	}
	return c
}

func (c *Combiner) spread(x uint16) uint16 { return x%c.p | x/c.p<<8 }

// Combine adds Σ tap.Coeff·src[tap.Offset+j] to each dst[j]. The length of dst
// is a multiple of DigitLanes, and no tap reads what is written.
func (c *Combiner) Combine(dst, src []uint16, taps []Tap) {
	if len(dst) == 0 {
		return
	}
	room := len(src) - len(dst)
	for _, tap := range taps {
		if tap.Offset < 0 || int(tap.Offset) > room {
			panic("simd: a tap leaves its source")
		}
	}
	for len(taps) > 0 {
		n := min(len(taps), c.batch)
		vectors, first, table, constants := len(dst)/DigitLanes, &taps[0].Offset, &c.table[0][0], &c.constants[0]
		switch {
		case !active.Has(AVX2):
			c.combineGo(dst, src, taps[:n])
		case c.kind == primeKind:
			combinePrime256(&dst[0], &src[0], vectors, first, n, table, constants)
		case c.kind == quadraticKind:
			combineQuadratic256(&dst[0], &src[0], vectors, first, n, table, constants)
		case c.kind == nibbleKind:
			combineNibble256(&dst[0], &src[0], vectors, first, n, table, constants)
		default:
			combineByte256(&dst[0], &src[0], vectors, first, n, table, constants)
		}
		taps = taps[n:]
	}
}

func (c *Combiner) combineGo(dst, src []uint16, taps []Tap) {
	switch c.kind {
	case primeKind:
		c.combinePrimeGo(dst, src, taps)
	case quadraticKind:
		c.combineQuadraticGo(dst, src, taps)
	default:
		for _, tap := range taps {
			entry := &c.table[byte(tap.Coeff)]
			for j, x := range src[tap.Offset:][:len(dst)] {
				dst[j] ^= uint16(entry[x&15] ^ entry[16+x>>4&15])
			}
		}
	}
}

// fourLanes reads x[0:4] as a word, low lane first.
func fourLanes(x []uint16) uint64 {
	return uint64(x[0]) | uint64(x[1])<<16 | uint64(x[2])<<32 | uint64(x[3])<<48
}

func (c *Combiner) combinePrimeGo(dst, src []uint16, taps []Tap) {
	p, reciprocal := uint64(c.p), uint64(0xffffffff/uint32(c.p)+1)
	for j := 0; j < len(dst); j += DigitLanes {
		out := dst[j:][:DigitLanes]
		s0, s1, s2, s3 := fourLanes(out), fourLanes(out[4:]), fourLanes(out[8:]), fourLanes(out[12:])
		for _, tap := range taps {
			x, factor := src[int(tap.Offset)+j:][:DigitLanes], uint64(tap.Coeff)
			s0 += factor * fourLanes(x)
			s1 += factor * fourLanes(x[4:])
			s2 += factor * fourLanes(x[8:])
			s3 += factor * fourLanes(x[12:])
		}
		sums := [4]uint64{s0, s1, s2, s3}
		for i := range out {
			sum := sums[i/4] >> (i % 4 * 16) & 0xffff
			out[i] = uint16(sum - sum*reciprocal>>32*p)
		}
	}
}

func (c *Combiner) combineQuadraticGo(dst, src []uint16, taps []Tap) {
	reciprocal := c.constants[1] >> 16
	for j := range dst {
		sum := c.spread(dst[j])
		for _, tap := range taps {
			entry, x := &c.table[byte(tap.Coeff)], src[int(tap.Offset)+j]
			high := uint16(uint32(x) * reciprocal >> 16)
			sum += x*binary.LittleEndian.Uint16(entry[:]) + high*binary.LittleEndian.Uint16(entry[16:])
		}
		dst[j] = sum&0xff%c.p + sum>>8%c.p*c.p
	}
}
