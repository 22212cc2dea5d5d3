//go:build long

package gen

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLargeReferenceDigests(t *testing.T) { checkReferences(t, false) }

func TestSpillingUnderAMemoryCap(t *testing.T) {
	e := newEngine(t, Options{Jobs: 2, Memory: 100 << 20, Force: true})
	defer newEngine(t, Options{}) // This lifts the collector's limit again.
	plan, err := e.Plan(t.Context(), []Request{requestOf(t, named("11", "T^2+1"))}, false)
	require.NoError(t, err)
	require.Positive(t, plan.Steps[1].slabs)
	_, err = e.Generate(t.Context(), plan)
	require.NoError(t, err)
	assert.Equal(t, referenceDigest(11, "T^2+1"), digestsOf(t, e)["q=11 level T^2+1"])
	assert.Empty(t, e.checkpoints())
}
