package lanes

import (
	"encoding/binary"

	"dmpdb/internal/math/simd"
)

const (
	// oddKaratsuba is the measured cut-off for odd q.
	oddKaratsuba = 4
	// oddBatch blocks are prepared at a time, so that their factors stay in the first-level cache.
	oddBatch = 4
)

// oddKernels keeps 32 elements in a block of r rows of digit pairs.
type oddKernels struct {
	field *odd
	block int // bytes in a block
	ready int // bytes in a prepared block
	// Programs, made on first use.
	convolutions [oddKaratsuba + 1][oddKaratsuba + 1]*simd.Program
	combinations map[shape]*simd.Program
	// linear applies an F_p-linear map, given as r² factors: x^q or x^(q²).
	linear    *simd.Program
	frobenius [2][]byte

	carry           []byte
	factors, scalar buffer
	trace           traceSpace
}

func (f *odd) newKernels() kernels {
	k := &oddKernels{
		field: f, block: f.BlockSize(), ready: (f.r + 1) * simd.FactorSize,
		combinations: map[shape]*simd.Program{}, linear: f.prime.NewProgram(), carry: simd.Alloc((f.r + 1) * row),
	}
	for out := range f.r {
		terms := make([]simd.Term, f.r)
		for in := range terms {
			terms[in] = simd.Term{Row: in, Factor: out*f.r + in}
		}
		k.linear.Output(out, terms, nil)
	}
	for n := range k.frobenius {
		k.frobenius[n] = simd.Alloc(f.r * f.r * simd.FactorSize)
		for digit := range 2 * f.r {
			image := f.narrow(&f.frobenius[digit])
			if n == 1 {
				image = f.Frobenius(image)
			}
			pairs := image.pairs()
			for out, pair := range pairs[:f.r] {
				factor := k.frobenius[n][(out*f.r+digit/2)*simd.FactorSize+digit%2:]
				for at := 0; at < row; at += 2 {
					factor[at], factor[row+at] = byte(pair), byte(pair>>8)
				}
			}
		}
	}
	return k
}

// sumOfProducts adds the steps that write Σ a[i]·b[j] to block out, for the
// given block numbers (i, j). It goes from the top digit down and reduces on
// the way, so the result may replace one of the a[i].
func (k *oddKernels) sumOfProducts(g *simd.Program, out int, blocks [][2]int) {
	r := k.field.r
	for digit := 2*r - 1; digit >= 0; digit-- {
		var terms []simd.Term
		for _, ij := range blocks {
			for s := max(0, digit-r); s <= min(digit, r-1); s++ {
				terms = append(terms, simd.Term{Row: ij[0]*r + s, Factor: ij[1]*(r+1) + digit - s})
			}
		}
		var carries []simd.Carry
		for _, t := range k.field.tail {
			if above := digit - int(t.Exp); above >= 0 && above < r {
				carries = append(carries, simd.Carry{Row: 1 + above, Times: byte(t.Coeff)})
			}
		}
		if digit >= r {
			g.Keep(1+digit-r, terms, carries)
		} else {
			g.Output(out*r+digit, terms, carries)
		}
	}
}

func (k *oddKernels) convolution(na, nb int) *simd.Program {
	g := &k.convolutions[na][nb]
	if *g == nil {
		*g = k.field.prime.NewProgram()
		for out := range na + nb - 1 {
			var blocks [][2]int
			for i := max(0, out-nb+1); i <= min(out, na-1); i++ {
				blocks = append(blocks, [2]int{i, out - i})
			}
			k.sumOfProducts(*g, out, blocks)
		}
	}
	return *g
}

func (k *oddKernels) prepare(b Vec) []byte {
	factors := k.factors.get(len(b) / k.block * k.ready)
	simd.Prepare(factors, b, k.field.r)
	return factors
}

func (k *oddKernels) Add(dst, a, b Vec)   { k.field.prime.Add(dst, a, b) }
func (k *oddKernels) Sub(dst, a, b Vec)   { k.field.prime.Sub(dst, a, b) }
func (k *oddKernels) karatsubaAbove() int { return oddKaratsuba }

func (k *oddKernels) convolve(dst, a, b Vec) {
	k.convolution(len(a)/k.block, len(b)/k.block).Run(dst, a, k.prepare(b), k.carry, 1, 0, 0)
}

func (k *oddKernels) Mul(dst, a, b Vec) {
	g := k.convolution(1, 1)
	for at := 0; at < len(dst); at += oddBatch * k.block {
		batch := b[at:min(len(dst), at+oddBatch*k.block)]
		g.Run(dst[at:], a[at:], k.prepare(batch), k.carry, len(batch)/k.block, k.block, k.ready)
	}
}

func (k *oddKernels) Frobenius(dst, a Vec, n int) {
	k.linear.Run(dst, a, k.frobenius[n-1], k.carry, len(dst)/k.block, k.block, 0)
}

func (k *oddKernels) Combine(dst, a Vec, c []Elem) {
	key, blocks := shape{len(c), len(dst)}, len(dst)/k.block
	g := k.combinations[key]
	if g == nil {
		terms := make([][2]int, len(c))
		for i := range terms {
			terms[i] = [2]int{i * blocks, i}
		}
		g = k.field.prime.NewProgram()
		k.sumOfProducts(g, 0, terms)
		k.combinations[key] = g
	}
	scalars := Vec(k.scalar.get(len(c) * k.block))
	for i, x := range c {
		k.broadcast(scalars.At(i, k.block), x)
	}
	g.Run(dst, a, k.prepare(scalars), k.carry, blocks, k.block, 0)
}

// offset returns the place of the first digit pair of element i.
func (k *oddKernels) offset(i int) int { return i/simd.Pairs*k.block + i%simd.Pairs*2 }

func (k *oddKernels) Get(v Vec, i int) Elem {
	var w [4]uint64
	v = v[k.offset(i):]
	for s := range k.field.r {
		w[s/4] |= uint64(binary.LittleEndian.Uint16(v[s*row:])) << (s % 4 * 16)
	}
	return Elem{w[0], w[1], w[2], w[3]}
}

func (k *oddKernels) Set(v Vec, i int, x Elem) {
	v, pairs := v[k.offset(i):], x.pairs()
	for s, pair := range pairs[:k.field.r] {
		binary.LittleEndian.PutUint16(v[s*row:], pair)
	}
}

func (k *oddKernels) broadcast(block Vec, c Elem) {
	pairs := c.pairs()
	for s, pair := range pairs[:k.field.r] {
		to, w := (*[row]byte)(block[s*row:]), uint64(pair)*0x0001000100010001
		for at := 0; at < row; at += 16 {
			binary.LittleEndian.PutUint64(to[at:], w)
			binary.LittleEndian.PutUint64(to[at+8:], w)
		}
	}
}

func (k *oddKernels) Scatter(dst Vec, lane int, src Vec) {
	for i := range len(dst) / k.block {
		from, to := src[k.offset(i):], dst[i*k.block+2*lane:]
		for at := 0; at < k.block; at += row {
			*(*[2]byte)(to[at:]) = [2]byte(from[at:])
		}
	}
}
