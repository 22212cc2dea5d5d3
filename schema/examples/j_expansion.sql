-- The first terms of the j-function.
SELECT n, degree, poly_text(poly) AS coefficient
FROM j_coefficients
WHERE q = 3 AND n <= 3
ORDER BY n;
