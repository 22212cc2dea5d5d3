-- The stored reductions at one prime, against poly_mod of the stored tables.
SELECT level, count(*) AS coefficients, sum(poly_text(r.poly) = poly_text(poly_mod(c.poly, prime))) AS equal
FROM reduced_coefficients r CROSS JOIN coefficients c USING (q, level, i, j)
WHERE q = 3 AND prime = 'T+1'
GROUP BY level
ORDER BY level;
