//go:build long

package drinfeld

import "testing"

func TestIsogeniesAgainstBruteForceInLargerFields(t *testing.T) {
	for _, c := range [][3]int{{2, 3, 5}, {2, 4, 3}, {2, 6, 2}, {3, 2, 4}, {3, 4, 2}, {4, 2, 3}, {4, 3, 2}, {5, 2, 3}, {9, 2, 2}} {
		compareWithBruteForce(t, c[0], c[1], c[2])
	}
}
