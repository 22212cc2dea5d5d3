-- How many of the places i >= j, with i < psi, hold a zero? The leading 1 is not counted.
SELECT q, level, psi * (psi + 1) / 2 AS places,
       psi * (psi + 1) / 2 - (nonzero_coefficients - 1) AS zeros
FROM modular_polynomials
ORDER BY q, level_degree, level;
