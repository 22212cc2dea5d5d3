package main

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkModule runs the command at deg P = 200. The singular modulus is the
// slow case: its Frobenius conductor has the greatest degree that there is.
func BenchmarkModule(b *testing.B) {
	for _, c := range [][2]string{{"generic", "T+1"}, {"singular", "-T*(T^2-1)^4"}} {
		b.Run(c[0], func(b *testing.B) {
			args := []string{"module", "--db", filepath.Join(b.TempDir(), "db"), "--q", "3", "--prime", "T^200+T^3+2", "--j", c[1], "--no-class-numbers"}
			for b.Loop() {
				require.Equal(b, exitDone, run(b.Context(), args, nil, io.Discard, io.Discard))
			}
		})
	}
}
