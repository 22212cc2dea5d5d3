//go:build !amd64 || purego

package simd

// With no feature active, no caller reaches these names of the assembly kernels.
var (
	combinePrime256, combineQuadratic256, combineNibble256, combineByte256 func(dst, src *uint16, vectors int, taps *int32, count int, table *byte, constants *uint32)

	countZeros256       func(src *uint16, rows int, zeros *int)
	packBits256         func(dst *uint64, src *uint16, rows int)
	xorBits256          func(dst *uint16, src *uint64, vectors int, shifts *uint16)
	carrylessProduct128 func(dst, a *uint64, aWords int, b *uint64, bWords int)
)
