//go:build long

package main

import (
	"encoding/json"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// 2^257 - 1 has primes of 15, 25 and 39 digits. The budget finds only the first.
func TestSkewGivesAMultipleWhereItCannotFactor(t *testing.T) {
	var stdout, stderr strings.Builder
	args := strings.Fields("skew info --q 2 --prime T --poly tau^257+tau^12+1 --format json")
	require.Equal(t, exitDone, run(t.Context(), args, nil, &stdout, &stderr))
	require.Contains(t, stderr.String(), "could not be factored")
	var result map[string]any
	require.NoError(t, json.Unmarshal([]byte(stdout.String()), &result))
	units := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 257), big.NewInt(1))
	require.Contains(t, result, "splitting_degree")
	require.Nil(t, result["splitting_degree"])
	require.Equal(t, units.String(), result["splitting_degree_multiple"])
	require.Equal(t, []any{units.Quo(units, big.NewInt(535006138814359)).String()}, result["unfactored"])
}
