-- The coefficients whose degree is the height.
SELECT q, level, i, j, degree
FROM modular_polynomials CROSS JOIN coefficients USING (q, level)
WHERE degree = height
ORDER BY q, level_degree, level, i DESC, j;
