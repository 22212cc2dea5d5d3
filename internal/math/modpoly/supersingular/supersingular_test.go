package supersingular_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"dmpdb/internal/math/modpoly"
	"dmpdb/internal/math/modpoly/modpolytest"
	"dmpdb/internal/math/modpoly/supersingular"
)

type records [][]byte

func (r records) Gather(dst []byte, offset, n int) error {
	for i, record := range r {
		copy(dst[i*n:], record[offset:offset+n])
	}
	return nil
}

func residues(t testing.TB, level modpoly.Level) (*supersingular.Plan, records) {
	plan, err := supersingular.NewPlan(level)
	require.NoError(t, err)
	all, worker := make(records, plan.Primes()), plan.NewWorker()
	for i := range all {
		all[i] = make([]byte, plan.RecordSize())
		require.NoError(t, worker.Residue(context.Background(), i, all[i]))
	}
	return plan, all
}

func compute(t testing.TB, level modpoly.Level) modpoly.Source {
	plan, all := residues(t, level)
	return plan.Lift(all)
}

func TestReferenceDigests(t *testing.T) {
	for _, want := range modpolytest.References {
		level := modpolytest.Level(t, want.Q, want.Level)
		if level.Psi() > 65 {
			continue
		}
		t.Run(fmt.Sprint(want.Q, "/", want.Level), func(t *testing.T) {
			require.Equal(t, want.Digest, modpolytest.Digest(t, level.Ring(), compute(t, level)))
		})
	}
}
