package lanes

import (
	"math/bits"
	"math/rand/v2"

	"dmpdb/internal/math/gf"
	"dmpdb/internal/math/planes"
	"dmpdb/internal/math/poly"
	"dmpdb/internal/math/simd"
)

// maxDigits is the number of bytes in an Elem.
const maxDigits = 32

// odd is K for odd q: F_p[y]/f(y²), with digit i in byte i. Then k = F_p[x]/f(x)
// for x = y², of degree r, has the even digits, and conjugation negates y.
type odd struct {
	prime *simd.Prime
	ring  *poly.Ring // over F_p
	space planes.Space
	r     int
	// tail is x^r, in as few terms as can be.
	tail []poly.Term
	// frobenius[i] is (y^i)^q.
	frobenius []wide
	basis     []Elem
	forms     *bilinear
}

// wide is an element with 16 bits to a digit, which leaves room for sums of products.
type wide [maxDigits / 4]uint64

func newOdd(base *gf.Field, m int) *odd {
	primeField, _ := gf.New(base.P())
	f := &odd{prime: simd.NewPrime(base.P()), ring: poly.NewRing(primeField), space: planes.New(base.P()), r: base.Degree() * m}
	for terms := 1; f.tail == nil; terms++ {
		f.tail = f.findTail(nil, terms, f.r)
	}
	y, image := Elem{w0: 1 << 8}, One
	for range base.Q() {
		image = f.Mul(image, y)
	}
	for i, power, powerOfImage := 0, One, One; i < 2*f.r; i++ {
		if i%2 == 0 {
			f.basis = append(f.basis, power)
		}
		f.frobenius = append(f.frobenius, powerOfImage.widen())
		power, powerOfImage = f.Mul(power, y), f.Mul(powerOfImage, image)
	}
	f.forms = newBilinear(f)
	return f
}

// findTail adds the given number of terms below x^limit, the last of them
// constant, so that y^2r − tail(y²) is irreducible. It returns nil if none do.
func (f *odd) findTail(tail []poly.Term, terms, limit int) []poly.Term {
	field := f.ring.Field()
	if terms == 0 {
		g := poly.Monomial(1, 2*f.r)
		for _, t := range tail {
			g[2*t.Exp] = field.Neg(t.Coeff)
		}
		if f.ring.IsIrreducible(g) {
			return tail
		}
		return nil
	}
	if terms == 1 {
		limit = 1
	}
	for exp := terms - 1; exp < limit; exp++ {
		for c := 1; c < field.Q(); c++ {
			if found := f.findTail(append(tail, poly.Term{Exp: int64(exp), Coeff: gf.Elem(c)}), terms-1, exp); found != nil {
				return found
			}
		}
	}
	return nil
}

func (x Elem) words() [4]uint64 { return [4]uint64{x.w0, x.w1, x.w2, x.w3} }

// pairs returns digits 2i and 2i+1 of x in entry i.
func (x Elem) pairs() (p [maxDigits / 2]uint16) {
	for i, w := range x.words() {
		p[4*i], p[4*i+1], p[4*i+2], p[4*i+3] = uint16(w), uint16(w>>16), uint16(w>>32), uint16(w>>48)
	}
	return p
}

func (x Elem) widen() wide {
	spread := func(w uint64) uint64 {
		w = (w&0xffffffff | w<<32>>16&^0xffffffff) & 0x0000ffff0000ffff
		return (w | w<<8) & 0x00ff00ff00ff00ff
	}
	return wide{
		spread(x.w0), spread(x.w0 >> 32), spread(x.w1), spread(x.w1 >> 32),
		spread(x.w2), spread(x.w2 >> 32), spread(x.w3), spread(x.w3 >> 32),
	}
}

// narrow reduces the first 2r digits of sums, and ignores the rest.
func (f *odd) narrow(sums *wide) Elem {
	var w [4]uint64
	for i := 0; i < (f.r+1)/2; i++ {
		x := f.prime.ReduceWord(sums[i&7])
		x = (x | x>>8) & 0x0000ffff0000ffff
		if 2*i+1 == f.r {
			x &= 0xffff
		}
		w[i/2&3] |= (x | x>>16) & 0xffffffff << (i & 1 * 32)
	}
	return Elem{w[0], w[1], w[2], w[3]}
}

func (f *odd) Add(x, y Elem) Elem {
	m := f.prime
	return Elem{m.AddWord(x.w0, y.w0), m.AddWord(x.w1, y.w1), m.AddWord(x.w2, y.w2), m.AddWord(x.w3, y.w3)}
}

func (f *odd) Sub(x, y Elem) Elem {
	m := f.prime
	return Elem{m.SubWord(x.w0, y.w0), m.SubWord(x.w1, y.w1), m.SubWord(x.w2, y.w2), m.SubWord(x.w3, y.w3)}
}

// Mul multiplies four digits by four as integers (Kronecker substitution).
func (f *odd) Mul(x, y Elem) Elem {
	a, b, n := x.widen(), y.widen(), (f.r+1)/2
	var product [2 * len(a)]uint64
	for i, u := range a[:n] {
		var carry uint64
		for j, v := range b[:n] {
			hi, lo := bits.Mul64(u, v)
			product[(i+j)&15] += lo + carry
			carry = hi
		}
		product[(i+n)&15] = carry
	}
	for pair := 2*f.r - 1; pair >= f.r; pair-- {
		top := f.prime.ReduceWord(product[pair/2&15] >> (pair & 1 * 32) & 0xffffffff)
		for _, t := range f.tail {
			to := pair - f.r + int(t.Exp)
			product[to/2&15] += top * uint64(t.Coeff) << (to & 1 * 32)
		}
	}
	return f.narrow((*wide)(product[:]))
}

func (f *odd) Frobenius(x Elem) Elem {
	var sums wide
	words := x.words()
	for i := range f.frobenius {
		digit, image := words[i/8&3]>>(i&7*8)&0xff, &f.frobenius[i]
		for j := range image[:(f.r+1)/2] {
			sums[j] += digit * image[j]
		}
	}
	return f.narrow(&sums)
}

func (f *odd) Conjugate(x Elem) Elem {
	const even = 0x00ff00ff00ff00ff
	return f.Sub(Elem{x.w0 & even, x.w1 & even, x.w2 & even, x.w3 & even},
		Elem{x.w0 &^ even, x.w1 &^ even, x.w2 &^ even, x.w3 &^ even})
}

func (f *odd) Random(rng *rand.Rand) Elem {
	var sums wide
	for i := range 2 * f.r {
		sums[i/4] |= rng.Uint64() % uint64(f.ring.Field().Q()) << (i % 4 * 16)
	}
	return f.narrow(&sums)
}

func (f *odd) Basis() []Elem  { return f.basis }
func (f *odd) Lanes() int     { return simd.Pairs }
func (f *odd) BlockSize() int { return f.r * row }

func (f *odd) Coordinates(dst []byte, x Elem) {
	pairs := x.pairs()
	for i := range f.r {
		dst[i] = byte(pairs[i])
	}
}
