package store

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/jmoiron/sqlx"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestShardsAndResidues(t *testing.T) {
	ctx := t.Context()
	db, err := Open(ctx, filepath.Join(t.TempDir(), "db"), Create)
	require.NoError(t, err)
	defer func() { assert.NoError(t, db.Close()) }()

	started, finished := Shard{"run", 2, 3, false, "q = 2"}, Shard{"run", 2, 3, true, "q = 2"}
	require.NoError(t, db.PutShards(ctx, started, finished, started))
	shards, err := db.Shards(ctx)
	require.NoError(t, err)
	assert.Equal(t, []Shard{finished}, shards)

	set := Residues{2, "T^2+T+1", "abc"}
	want, got := make([]byte, 2*pieceSize+5), make([]byte, 2*pieceSize+5)
	_, _ = rand.NewChaCha8([32]byte{}).Read(want)
	for _, prime := range []int{7, 3, 7} {
		require.NoError(t, db.PutResidue(ctx, set, prime, want))
	}
	primes, err := db.ResiduePrimes(ctx, set)
	require.NoError(t, err)
	assert.Equal(t, []int{3, 7}, primes)
	require.NoError(t, db.ReadResidue(ctx, set, 7, got))
	assert.Equal(t, want, got)
	assert.ErrorIs(t, db.ReadResidue(ctx, set, 7, got[1:]), ErrDamaged)

	require.NoError(t, db.write(ctx, func(c *sqlx.Conn) error { return execute(c, "UPDATE residue_pieces SET prime = 4 WHERE prime = 3") }))
	assert.ErrorIs(t, db.ReadResidue(ctx, set, 4, got), ErrDamaged, "a residue under another prime")

	require.NoError(t, db.DeleteResidues(ctx, set))
	sets, err := db.ResidueSets(ctx)
	require.NoError(t, err)
	assert.Empty(t, sets)
}
