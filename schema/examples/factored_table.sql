-- A small table with its coefficients factored.
SELECT i, j, poly_factor(poly) AS coefficient
FROM coefficients
WHERE q = 2 AND level = 'T'
ORDER BY i DESC, j;
