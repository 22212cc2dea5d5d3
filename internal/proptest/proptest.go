// Package proptest runs rapid's property tests on the same cases every time.
// Only tests import it. To try other cases, set RAPID_SEED.
package proptest

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// rapid takes its seed from this flag alone, and reads 0 as a random one.
func init() {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			panic(err)
		}
	}
}

// Check is rapid.Check with a fixed seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}
