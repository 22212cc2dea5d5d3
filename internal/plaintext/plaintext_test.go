package plaintext

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryFormGivesTheSameText(t *testing.T) {
	for name, saved := range map[string]string{
		"plain":           "T²\n\n1",
		"CRLF":            "T²\r\n\r\n1",
		"CR":              "T²\r\r1",
		"UTF-8, marked":   "\xef\xbb\xbfT²\n\n1",
		"UTF-16LE":        "\xff\xfeT\x00\xb2\x00\r\x00\n\x00\n\x001\x00",
		"UTF-16BE":        "\xfe\xff\x00T\x00\xb2\x00\n\x00\n\x001",
		"UTF-16LE, plain": "T\x00\xb2\x00\n\x00\n\x001\x00",
		"UTF-16BE, plain": "\x00T\x00\xb2\x00\n\x00\n\x001",
		"UTF-32LE":        "\xff\xfe\x00\x00T\x00\x00\x00\xb2\x00\x00\x00\n\x00\x00\x00\n\x00\x00\x001\x00\x00\x00",
	} {
		whole, err := io.ReadAll(NewReader(strings.NewReader(saved)))
		require.NoError(t, err)
		assert.Equal(t, "T²\n\n1", string(whole), name)
		assert.NoError(t, iotest.TestReader(NewReader(iotest.OneByteReader(strings.NewReader(saved))), whole), name)
	}
}

func TestShortAndFailingInput(t *testing.T) {
	for _, text := range []string{"", "1", "12"} {
		got, err := io.ReadAll(NewReader(strings.NewReader(text)))
		require.NoError(t, err)
		assert.Equal(t, text, string(got))
	}
	broken := errors.New("broken")
	_, err := io.ReadAll(NewReader(iotest.ErrReader(broken)))
	assert.ErrorIs(t, err, broken)
}
