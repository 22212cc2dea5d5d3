-- What is stored, by field and degree.
SELECT q, level_degree, count(*) AS levels, sum(level_is_prime) AS prime_levels,
       max(psi) AS largest_psi, max(height) AS largest_height
FROM modular_polynomials
GROUP BY q, level_degree
ORDER BY q, level_degree;
