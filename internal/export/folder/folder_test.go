package folder

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWritesAreAtomicAndSkipWhatIsRight(t *testing.T) {
	for _, content := range []string{"", "small", strings.Repeat("large", 200_000)} {
		f, err := Open(t.Context(), t.TempDir())
		require.NoError(t, err)
		defer f.Close()
		require.NoError(t, os.MkdirAll(f.Path("a"), 0o777))
		require.NoError(t, os.WriteFile(f.Path(Partial("a/b")), []byte("left by a killed run"), 0o600))
		require.NoError(t, f.Put(t.Context(), "a/b", []byte(content)))
		before, err := os.Stat(f.Path("a/b"))
		require.NoError(t, err)

		full := errors.New("disk full")
		_, err = f.Write(t.Context(), "a/b", func(w io.Writer) error {
			_, err := io.WriteString(w, content+"more")
			return errors.Join(err, full)
		}, nil)
		require.ErrorIs(t, err, full)
		require.NoError(t, f.Put(t.Context(), "a/b", []byte(content)))

		after, err := os.Stat(f.Path("a/b"))
		require.NoError(t, err)
		assert.True(t, os.SameFile(before, after))
		assert.EqualValues(t, len(content), after.Size())
		left, err := os.ReadDir(f.Path("a"))
		require.NoError(t, err)
		assert.Len(t, left, 1)
		written, unchanged := f.Counts()
		assert.Equal(t, [2]int{1, 1}, [2]int{written, unchanged})
	}
}

func TestSecondWriterWaits(t *testing.T) {
	dir := t.TempDir()
	first, err := Open(t.Context(), dir)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Open(ctx, dir)
	require.ErrorIs(t, err, context.Canceled)
	first.Close()
	second, err := Open(ctx, dir)
	require.NoError(t, err)
	second.Close()
}
