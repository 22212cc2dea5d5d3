package gf

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func mustField(t testing.TB, q int) *Field {
	f, err := New(q)
	require.NoError(t, err)
	return f
}

// The values are from Frank Lübeck's table of Conway polynomials.
func TestKnownConwayPolynomials(t *testing.T) {
	for q, want := range map[int][]int{
		2: {1, 1}, 3: {1, 1}, 7: {4, 1}, 4: {1, 1, 1}, 8: {1, 1, 0, 1}, 9: {2, 2, 1},
		25: {2, 4, 1}, 27: {1, 2, 0, 1}, 49: {3, 6, 1}, 64: {1, 1, 0, 1, 1, 0, 1},
		81: {2, 0, 0, 2, 1}, 125: {3, 3, 0, 1}, 256: {1, 0, 1, 1, 1, 0, 0, 0, 1},
		59049: {2, 1, 0, 0, 2, 2, 2, 0, 0, 0, 1},
	} {
		require.Equal(t, want, mustField(t, q).Modulus(), "q = %d", q)
	}
}
