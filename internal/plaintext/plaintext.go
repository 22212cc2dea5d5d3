// Package plaintext reads text files as people save them. Every reader of a
// user's file goes through it, so that encodings are handled in one place.
package plaintext

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewReader returns the text of r in UTF-8, with LF line ends and no byte-order
// mark. It knows UTF-8, UTF-16 and UTF-32 by their marks or, failing that, by the
// zero bytes of ASCII characters. Any other encoding passes through unchanged.
func NewReader(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, err := in.Peek(4)
	if err != nil && err != io.EOF {
		return failed{err}
	}
	from, mark := detect(head)
	_, _ = in.Discard(mark) // Peek has buffered these bytes.
	if from == nil {
		return &lineEnds{in: in}
	}
	return &lineEnds{in: transform.NewReader(in, from.NewDecoder())}
}

// detect returns the encoding that head begins, nil for UTF-8, and the length of its mark.
func detect(head []byte) (encoding.Encoding, int) {
	for _, form := range []struct {
		encoding    encoding.Encoding
		mark, ascii string // ascii is an ASCII character, with x for its non-zero byte
	}{
		{nil, "\xef\xbb\xbf", "xx"},
		{utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "\xff\xfe\x00\x00", "x\x00\x00\x00"},
		{utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "\x00\x00\xfe\xff", "\x00\x00\x00x"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\xff\xfe", "x\x00"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\xfe\xff", "\x00x"},
	} {
		if bytes.HasPrefix(head, []byte(form.mark)) {
			return form.encoding, len(form.mark)
		}
		if matches(head, form.ascii) {
			return form.encoding, 0
		}
	}
	return nil, 0
}

func matches(head []byte, pattern string) bool {
	for i := range len(pattern) {
		if i >= len(head) || head[i] >= 0x80 || (head[i] == 0) != (pattern[i] == 0) {
			return false
		}
	}
	return true
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// lineEnds turns CRLF and CR into LF.
type lineEnds struct {
	in      io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	for {
		n, err := l.in.Read(p)
		if n == 0 || !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
			return n, err
		}
		kept := 0
		for _, b := range p[:n] {
			skip := b == '\n' && l.afterCR
			if l.afterCR = b == '\r'; l.afterCR {
				b = '\n'
			}
			if !skip {
				p[kept] = b
				kept++
			}
		}
		if kept > 0 || err != nil {
			return kept, err
		}
	}
}
