-- The share of non-zero digits in each table, against (q-1)/q for random ones.
SELECT q, level, sum(terms) AS terms, sum(degree + 1) AS digits,
       round(total(terms) / total(degree + 1), 3) AS density, round((q - 1.0) / q, 3) AS random
FROM coefficients
GROUP BY q, level
ORDER BY density, q, level;
