package simd

// Strided is a matrix of digits whose row i starts at Data[i*Stride].
type Strided struct {
	Data   []byte
	Stride int
}

// From returns the part of s that starts at the given row and column.
func (s Strided) From(row, column int) Strided {
	return Strided{s.Data[row*s.Stride+column:], s.Stride}
}

func (s Strided) check(rows, columns int) { _ = s.Data[(rows-1)*s.Stride+columns-1] }

const (
	// TileRows is the number of rows that MatMul makes at a time.
	TileRows = 6
	// TileLanes is the number of columns that MatMul makes at a time.
	TileLanes = 32
)

// MatMul sets the rows × lanes matrix dst to mat·src, where mat has 2·pairs
// columns. lanes is a multiple of TileLanes. It may read mat up to the next
// multiple of TileRows rows, and ignores what it finds there.
func (m *Prime) MatMul(dst, mat, src Strided, rows, pairs, lanes int) {
	if lanes%TileLanes != 0 || rows <= 0 || pairs <= 0 {
		panic("simd: bad matrix shape")
	}
	dst.check(rows, lanes)
	mat.check((rows+TileRows-1)/TileRows*TileRows, 2*pairs)
	src.check(2*pairs, lanes)
	for at := 0; at < lanes; at += TileLanes {
		switch {
		case active.Has(AVX512) && at+2*TileLanes <= lanes:
			matMul512(&dst.Data[at], dst.Stride, &mat.Data[0], mat.Stride, &src.Data[at], src.Stride, rows, pairs, m.lazy, &m.constants[0])
			at += TileLanes
		case active.Has(AVX2):
			matMul256(&dst.Data[at], dst.Stride, &mat.Data[0], mat.Stride, &src.Data[at], src.Stride, rows, pairs, m.lazy, &m.constants[0])
		default:
			for half := at; half < at+TileLanes; half += 16 {
				m.matMulGo(dst.From(0, half), mat, src.From(0, half), rows, 2*pairs)
			}
		}
	}
}

// matMulGo makes 16 columns, with four 16-bit sums to a word.
func (m *Prime) matMulGo(dst, mat, src Strided, rows, depth int) {
	const evenBytes = 0x00ff00ff00ff00ff
	for i := range rows {
		var even0, odd0, even1, odd1 uint64
		for start := 0; start < depth; start += 2 * m.lazy {
			at := start * src.Stride
			for _, c := range mat.Data[i*mat.Stride:][start:min(depth, start+2*m.lazy)] {
				row := src.Data[at : at+16]
				x, y := load(row, 0), load(row, 8)
				even0 += x & evenBytes * uint64(c)
				odd0 += x >> 8 & evenBytes * uint64(c)
				even1 += y & evenBytes * uint64(c)
				odd1 += y >> 8 & evenBytes * uint64(c)
				at += src.Stride
			}
			even0, odd0 = m.ReduceWord(even0), m.ReduceWord(odd0)
			even1, odd1 = m.ReduceWord(even1), m.ReduceWord(odd1)
		}
		store(dst.Data, i*dst.Stride, even0|odd0<<8)
		store(dst.Data, i*dst.Stride+8, even1|odd1<<8)
	}
}

// ReduceWord reduces four 16-bit sums, by Barrett's method on two at a time.
func (m *Prime) ReduceWord(x uint64) uint64 {
	const halves = 0x0000ffff0000ffff
	r := m.reciprocal >> 16
	quotient := (x&halves)*r>>16&halves | (x>>16&halves)*r&^halves
	return m.AddWord(x-quotient*m.p, 0)
}
