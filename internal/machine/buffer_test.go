package machine

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestReserveKeepsTheContentAndSeldomCopies(t *testing.T) {
	var buffer, want []byte
	copies := 0
	for n := 0; len(want) < 5*hugePage; n++ {
		more, room := bytes.Repeat([]byte{byte(n)}, 1000), cap(buffer)
		if buffer = Reserve(buffer, len(more)); cap(buffer) != room {
			copies++
		}
		require.GreaterOrEqual(t, cap(buffer)-len(buffer), len(more))
		buffer, want = append(buffer, more...), append(want, more...)
	}
	require.True(t, bytes.Equal(want, buffer))
	require.LessOrEqual(t, copies, 10)
}
