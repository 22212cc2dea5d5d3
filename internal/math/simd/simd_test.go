package simd

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

var testPrimes = []int{3, 5, 13, 31, MaxPrime}

// digits returns n digits below p. One draw in four is all p − 1, the worst case for overflow.
func digits(rng *rand.Rand, n, p int) []byte {
	skew := rng.IntN(RowSize)
	b := make([]byte, n+skew)[skew:]
	worst := rng.IntN(4) == 0 && p < 256
	for i := range b {
		b[i] = byte(p - 1)
		if !worst {
			b[i] = byte(rng.IntN(p))
		}
	}
	return b
}

// expect runs kernel under every set of features on a copy of start that lies
// between guard bytes, and compares the result with want.
func expect(t *testing.T, start, want []byte, kernel func(dst []byte)) {
	t.Helper()
	guard := bytes.Repeat([]byte{0xa5}, RowSize+len(want)%7)
	Each(func(f Features) {
		all := bytes.Join([][]byte{guard, start, guard}, nil)
		kernel(all[len(guard):][:len(want):len(want)])
		require.Equal(t, bytes.Join([][]byte{guard, want, guard}, nil), all, "features %v", f)
	})
}

func TestRowwise(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, p := range testPrimes {
		m := NewPrime(p)
		for rows := range 6 {
			n := rows * RowSize
			a, b := digits(rng, n, p), digits(rng, n, p)
			sum, difference, xor := make([]byte, n), make([]byte, n), make([]byte, n)
			for i := range a {
				sum[i], difference[i], xor[i] = (a[i]+b[i])%byte(p), (a[i]+byte(p)-b[i])%byte(p), a[i]^b[i]
			}
			expect(t, a, sum, func(dst []byte) { m.Add(dst, dst, b) })
			expect(t, b, difference, func(dst []byte) { m.Sub(dst, a, dst) })
			expect(t, sum, xor, func(dst []byte) { Xor(dst, a, b) })
		}
	}
}

func TestReduceWord(t *testing.T) {
	for _, p := range testPrimes {
		m := NewPrime(p)
		for x := range uint64(1 << 16) {
			y, r := 0xffff-x, uint64(p)
			if m.ReduceWord(x|y<<16|y<<32|x<<48) != x%r|y%r<<16|y%r<<32|x%r<<48 || m.Reduce(uint32(x<<8)) != byte(x<<8%r) {
				t.Fatalf("%d mod %d", x, p)
			}
		}
	}
}

func TestXorSelect(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for rows := 1; rows < 10; rows++ {
		start, src, masks := digits(rng, rows*RowSize, 256), digits(rng, 64*RowSize, 256), make([]uint64, rows)
		want := bytes.Clone(start)
		for i := range masks {
			masks[i] = rng.Uint64()
			for at, x := range src {
				want[i*RowSize+at%RowSize] ^= x * byte(masks[i]>>(at/RowSize)&1)
			}
		}
		expect(t, start, want, func(dst []byte) { XorSelect(dst, src, Alloc(SelectTables), masks) })
	}
}

func TestTranspose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for rows := 1; rows < 35; rows++ {
		dstStride, srcStride := rows+rng.IntN(3), RowSize+rng.IntN(3)
		start, src := digits(rng, RowSize*dstStride, 256), digits(rng, rows*srcStride, 256)
		want := bytes.Clone(start)
		for at := range rows * RowSize {
			want[at%RowSize*dstStride+at/RowSize] = src[at/RowSize*srcStride+at%RowSize]
		}
		expect(t, start, want, func(dst []byte) { Transpose(dst, dstStride, src, srcStride, rows) })
	}
}

func TestMatMul(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for _, p := range testPrimes {
		m := NewPrime(p)
		for rows := 1; rows < 15; rows++ {
			pairs, lanes := 1+rng.IntN(min(3*m.lazy, 500)), TileLanes*(1+rng.IntN(3))
			mat := Strided{digits(rng, (rows+TileRows)*(2*pairs+1), p), 2*pairs + 1}
			src := Strided{digits(rng, 2*pairs*(lanes+3), p), lanes + 3}
			start := digits(rng, rows*(lanes+5), p)
			want := bytes.Clone(start)
			for at := range rows * lanes {
				i, j, sum := at/lanes, at%lanes, 0
				for k := range 2 * pairs {
					sum += int(mat.Data[i*mat.Stride+k]) * int(src.Data[k*src.Stride+j])
				}
				want[i*(lanes+5)+j] = byte(sum % p)
			}
			expect(t, start, want, func(dst []byte) { m.MatMul(Strided{dst, lanes + 5}, mat, src, rows, pairs, lanes) })
		}
	}
}

// productProgram multiplies polynomials of the given number of pairs, modulo y^(2·rows) − c.
func productProgram(m *Prime, rows int, c byte) *Program {
	g := m.NewProgram()
	for k := 2*rows - 1; k >= 0; k-- {
		var terms []Term
		for i := max(0, k-rows); i <= min(k, rows-1); i++ {
			terms = append(terms, Term{i, k - i})
		}
		if k >= rows {
			g.Keep(k, terms, nil)
		} else {
			g.Output(k, terms, []Carry{{k + rows, c}})
		}
	}
	return g
}

func TestProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for _, p := range testPrimes {
		for _, rows := range []int{1, 2, 5, 9, 21, 40} {
			const blocks = 2
			size := rows * RowSize
			a, b, want := digits(rng, blocks*size, p), digits(rng, blocks*size, p), make([]byte, blocks*size)
			for lane := range blocks * Pairs {
				at := func(i int) int { return lane/Pairs*size + i/2*RowSize + lane%Pairs*2 + i%2 }
				product := make([]int, 4*rows)
				for i := range 2 * rows {
					for j := range 2 * rows {
						product[i+j] += int(a[at(i)]) * int(b[at(j)])
					}
				}
				for i := range 2 * rows {
					want[at(i)] = byte((product[i] + (p-1)*product[i+2*rows]) % p)
				}
			}
			g := productProgram(NewPrime(p), rows, byte(p-1))
			expect(t, a, want, func(dst []byte) {
				factors := digits(rng, blocks*(rows+1)*FactorSize, p)
				Prepare(factors, b, rows)
				g.Run(dst, a, factors, Alloc(2*size), blocks, size, (rows+1)*FactorSize)
			})
		}
	}
}

func TestCarryless(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	for n := uint(8); n < 64; n++ {
		tail := [3]uint{1 + rng.UintN(n/2), 1 + rng.UintN(n/2), 1 + rng.UintN(n/2)}
		modulus := uint64(1<<n ^ 1<<tail[0] ^ 1<<tail[1] ^ 1<<tail[2] ^ 1)
		slow := func(x, y uint64) (product uint64) {
			for ; y != 0; y >>= 1 {
				product ^= x * (y & 1)
				x = x<<1 ^ modulus*(x>>(n-1))
			}
			return product
		}
		f, a, b := NewBinary(n, tail), digits(rng, 5*RowSize, 256), digits(rng, 5*RowSize, 256)
		for at := 0; at < len(a); at += 8 {
			full := -uint64(rng.IntN(4) / 3)
			store(a, at, (load(a, at)|full)>>(64-n))
			store(b, at, (load(b, at)|full)>>(64-n))
			x, y := load(a, at), load(b, at)
			Each(func(Features) { require.Equal(t, slow(x, y), f.Mul(x, y)) })
		}
		var list []Sum
		want := make([]byte, 5*RowSize)
		for k := range 5 {
			list = append(list, Sum{0, int32(k * RowSize), int32(k + 1)})
			for at := 0; at < (k+1)*RowSize; at += 8 {
				i, out := at/RowSize, k*RowSize+at%RowSize
				store(want, out, load(want, out)^slow(load(a, at), load(b, out-i*RowSize)))
			}
		}
		expect(t, a, want, func(dst []byte) { f.Run(NewSums(list, RowSize, -RowSize), dst, a, b) })
	}
}

func TestCheckEnvironment(t *testing.T) {
	t.Setenv("DMPDB_CPU", "avx2")
	require.NoError(t, CheckEnvironment())
	t.Setenv("DMPDB_CPU", "neon")
	require.ErrorContains(t, CheckEnvironment(), `"neon"`)
}

// rate benchmarks kernel under each set of features, in billions of units a second.
func rate(b *testing.B, name, unit string, units int, kernel func()) {
	Each(func(f Features) {
		b.Run(fmt.Sprint(name, "/", f), func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
			b.ReportMetric(float64(units)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "G"+unit+"/s")
		})
	})
}

func BenchmarkKernels(b *testing.B) {
	const n = 384
	m, x, y, z := NewPrime(3), Alloc(n*n), Alloc(n*n), Alloc(n*n)
	rate(b, "MatMul", "mul", n*n*RowSize, func() {
		m.MatMul(Strided{z, RowSize}, Strided{x, n}, Strided{y, RowSize}, n, n/2, RowSize)
	})
	const rows, blocks = 9, 8
	g, scratch := productProgram(m, rows, 1), Alloc(SelectTables)
	rate(b, "Program", "mul", blocks*rows*(rows+1)*4*Pairs, func() {
		g.Run(z, x, y, scratch, blocks, rows*RowSize, (rows+1)*FactorSize)
	})
	list := make([]Sum, 64)
	for i := range list {
		list[i].Terms = 64
	}
	f, sums := NewBinary(62, [3]uint{29, 1, 1}), NewSums(list, RowSize, RowSize)
	rate(b, "Carryless", "mul", 64*64*Words, func() { f.Run(sums, z[:64*RowSize], x, y) })
	rng, masks := rand.New(rand.NewPCG(1, 7)), make([]uint64, 2048)
	for i := range masks {
		masks[i] = rng.Uint64()
	}
	rate(b, "XorSelect", "bit", len(masks)*64*8*RowSize, func() { XorSelect(z, x, scratch, masks) })
}
