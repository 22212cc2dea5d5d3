package gen_test

import (
	"database/sql"
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"dmpdb/internal/gen"
	"dmpdb/internal/progress"
	"dmpdb/internal/store"
)

func openForGraphs(t testing.TB) *gen.Engine {
	e, err := gen.Open(t.Context(), filepath.Join(t.TempDir(), "graphs.sqlite"), gen.Write, gen.Options{Reporter: progress.New(io.Discard)})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, e.Close()) })
	return e
}

func deriveGraphs(t testing.TB, e *gen.Engine, prime string, levels ...string) {
	grid, err := gen.NewGrid(gen.Selection{Q: []string{"3"}, Level: levels, Prime: []string{prime}}, t.Logf)
	require.NoError(t, err)
	plan, err := e.Plan(t.Context(), []gen.Request{{Grid: grid, Derive: true, OnlyGraphs: true}}, false)
	require.NoError(t, err)
	counts, err := e.Generate(t.Context(), plan)
	require.NoError(t, err)
	require.EqualValues(t, len(levels), counts.Graphs)
}

func changeGraphRows(t *testing.T, e *gen.Engine, statement string) {
	client, err := sql.Open("sqlite3", e.DB().Path())
	require.NoError(t, err)
	_, err = client.Exec(statement)
	require.NoError(t, err)
	require.NoError(t, client.Close())
}

func TestVerifyNamesAndRepairsDerivedRows(t *testing.T) {
	e := openForGraphs(t)
	deriveGraphs(t, e, "T^4+T+2", "T", "T^2+1")
	everything, err := gen.NewGrid(gen.Selection{}, t.Logf)
	require.NoError(t, err)
	for _, c := range []struct{ change, item, cause string }{
		{"UPDATE census_rows SET trace = 'T^9' WHERE j = 'T+1'", "q=3 j-invariants mod T^4+T+2", `"T+1", 0, "T^9"`},
		{"UPDATE graph_edges SET multiplicity = 5 WHERE n = 0 AND graph = (SELECT id FROM graph_index WHERE level = 'T^2+1')",
			"q=3 graph of level T^2+1 mod T^4+T+2", "graph_edges has the row"},
		{"DELETE FROM census_index", "q=3 j-invariants mod T^4+T+2", "lacks the row"},
		{"INSERT INTO census_index (q, prime) VALUES (3, 'T^2')", "q=3 j-invariants mod T^2", "not valid"},
		{"UPDATE graph_index SET level = 'T^2' WHERE level = 'T'", "q=3 graph of level T^2 mod T^4+T+2", "has no graph"},
	} {
		changeGraphRows(t, e, c.change)
		for _, repair := range []bool{false, true} {
			report, err := e.Verify(t.Context(), everything, repair)
			require.NoError(t, err)
			require.Len(t, report.Bad, 1, c.change)
			require.Equal(t, c.item, report.Bad[0].Item)
			require.Contains(t, report.Bad[0].Cause, c.cause)
			require.Equal(t, repair, report.Bad[0].Repaired)
		}
		report, err := e.Verify(t.Context(), everything, false)
		require.NoError(t, err)
		require.Empty(t, report.Bad, c.change)
	}
}

func TestGraphsOfAnotherDatabaseAreCheckedAndTaken(t *testing.T) {
	from, e := openForGraphs(t), openForGraphs(t)
	deriveGraphs(t, from, "T^3+2*T+1", "T", "T+1")
	for _, want := range []int{2, 0} {
		taken, err := e.TakeGraphs(t.Context(), from.DB())
		require.NoError(t, err)
		require.Equal(t, want, taken)
	}
	changeGraphRows(t, from, "UPDATE graph_vertices SET volcano = volcano + 1 WHERE n = 4")
	taken, err := openForGraphs(t).TakeGraphs(t.Context(), from.DB())
	require.ErrorIs(t, err, store.ErrDamaged)
	require.Zero(t, taken)
}

// BenchmarkDerive stores a graph of 177,147 vertices in a new database.
func BenchmarkDerive(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		deriveGraphs(b, openForGraphs(b), "T^11+2*T^2+1", "T")
	}
}
