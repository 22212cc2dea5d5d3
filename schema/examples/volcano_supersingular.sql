-- The supersingular j in each field, against Gekeler's count over its algebraic closure.
WITH fields AS (
    SELECT q, prime, count(*) AS size, sum(supersingular) AS in_field,
           max(j = '0' AND supersingular) AS odd_degree
    FROM j_invariants GROUP BY q, prime
)
SELECT q, prime, in_field,
       CASE WHEN odd_degree THEN (size - q) / (q * q - 1) + 1 ELSE (size - 1) / (q * q - 1) END AS in_closure
FROM fields
ORDER BY q, size, prime;
