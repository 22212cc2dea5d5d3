//go:build long

package ore

import "testing"

func TestLargerRingsAgainstBruteForce(t *testing.T) {
	rings := []tinyRing{{2, "T^2+T+1", 7}, {2, "T^3+T+1", 5}, {3, "T^2+1", 4}, {4, "T^2+T+a", 3}, {2, "T^4+T+1", 4}, {3, "T^3+2*T+1", 3}}
	eachTinyRing(t, rings, checkFactorizations)
	eachTinyRing(t, rings, checkSplitting)
	eachTinyRing(t, []tinyRing{{2, "T^2+T+1", 5}, {2, "T^3+T+1", 4}, {3, "T^2+1", 3}}, checkSimilarity)
}
