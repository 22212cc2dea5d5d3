package store

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestViewsHaveTheirColumns(t *testing.T) {
	db := openAt(t, tempPath(t), Create)
	for view, columns := range map[string]string{
		"modular_polynomials":  "[q level level_degree level_is_prime psi height height_bound nonzero_coefficients algorithm digest]",
		"coefficients":         "[q level i j degree terms poly]",
		"reductions":           "[q level prime prime_degree nonzero_coefficients digest]",
		"reduced_coefficients": "[q level prime i j degree poly]",
		"j_expansions":         "[q precision nonzero_coefficients digest]",
		"j_coefficients":       "[q n degree poly]",
	} {
		require.Equal(t, columns, fmt.Sprint(ask(t, db, "SELECT * FROM "+view).columns))
	}
}

func TestLookUpsScanNothing(t *testing.T) {
	db := openAt(t, tempPath(t), Create)
	const level, place = "q = 3 AND level = 'T'", " AND i = 2 AND j = 1"
	for query, keys := range map[string][]string{
		"modular_polynomials WHERE " + level:                               {"(q=? AND level=?)"},
		"coefficients WHERE " + level:                                      {"(q=? AND level=?)", "(body=?)", "(rowid=?)"},
		"coefficients WHERE " + level + " ORDER BY i DESC, j":              {"(body=?)"},
		"coefficients WHERE " + level + place:                              {"(body=? AND i=? AND j=?)"},
		"reduced_coefficients WHERE " + level:                              {"(q=? AND level=?)", "(body=?)"},
		"reduced_coefficients WHERE " + level + " AND prime = 'T'" + place: {"(body=? AND i=? AND j=?)"},
		"reduced_coefficients WHERE q = 3 AND prime = 'T'":                 {"(q=? AND prime=?)", "(body=?)"},
		"reductions WHERE q = 3 AND prime = 'T'":                           {"(q=? AND prime=?)"},
		"j_coefficients WHERE q = 3 AND n = 5":                             {"(body=? AND i=? AND j=?)"},
	} {
		plan := fmt.Sprint(ask(t, db, "EXPLAIN QUERY PLAN SELECT * FROM "+query).rows)
		require.NotRegexp(t, "SCAN|TEMP B-TREE|AUTOMATIC", plan, query)
		for _, key := range keys {
			require.Contains(t, plan, key, query)
		}
	}
}
