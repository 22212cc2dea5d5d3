package export

import (
	"io"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Compression is a way to compress a file.
type Compression string

// The compressions.
const (
	None Compression = "none"
	Gzip Compression = "gzip"
	Zstd Compression = "zstd"
)

// Extension returns what the compression adds to a file's name.
func (c Compression) Extension() string {
	return map[Compression]string{Gzip: ".gz", Zstd: ".zst"}[c]
}

type encoder interface {
	io.WriteCloser
	Reset(io.Writer)
}

// encoders are reused, since setting one up costs more than a small file does.
// Neither writes a time or a name, and each works on one thread, so that its
// output depends on its input alone.
var encoders = map[Compression]*sync.Pool{
	Gzip: {New: func() any { return gzip.NewWriter(nil) }},
	Zstd: {New: func() any {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true)) // The options are valid.
		return e
	}},
}

// compress passes to w the compressed form of what fill writes.
func (c Compression) compress(w io.Writer, fill func(io.Writer) error) error {
	e := encoders[c].Get().(encoder)
	defer encoders[c].Put(e)
	e.Reset(w)
	if err := fill(e); err != nil {
		return err
	}
	return e.Close()
}
