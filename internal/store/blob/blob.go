// Package blob encodes one polynomial over F_q as bytes that name their own
// field and encoding. docs/database.md specifies the format, which is frozen.
//
//	blob = flags q body crc
//	body = n low [step] digits  packed: the coefficients of T^low, T^(low+step), ...
//	     | n gap... digits      sparse: n non-zero terms
//
// The bytes depend on the polynomial alone, not on the form it was given in.
// Decoding never panics, and takes memory in proportion to the body, whatever
// the degree.
package blob

import (
	"errors"
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	// MaxDigits is the largest number of digits in a blob.
	MaxDigits = 1 << 26
	// MaxDegree is the largest degree.
	MaxDegree = 1<<62 - 1
	// maxBody is the largest body after decompression, in bytes.
	maxBody = 1 << 28

	flagSparse = 1
	flagZstd   = 2
	flagStep   = 4
	crcSize    = 4
)

// ErrMalformed is wrapped by every error of Decode.
var ErrMalformed = errors.New("not a valid polynomial blob")

func malformed(cause string) error { return fmt.Errorf("%w: %s", ErrMalformed, cause) }

// The constructors fail only on a bad option, and these are constants.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(false),
			zstd.WithAllLitEntropyCompression(true), zstd.WithSingleSegment(true), zstd.WithWindowSize(1<<20))
		return e
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecoderMaxMemory(maxBody))
		return d
	})
)

// resize returns a slice of length n, in the memory of s if that is enough.
func resize[E any](s []E, n int) []E {
	if cap(s) < n {
		return make([]E, n, n+n/8)
	}
	return s[:n]
}
