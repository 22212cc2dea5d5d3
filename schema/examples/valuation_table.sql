-- The valuations of the constant term of one table at each linear prime.
WITH primes(prime) AS (VALUES ('T'), ('T+1'), ('T+2'))
SELECT prime, degree, poly_valuation(poly, prime) AS valuation
FROM coefficients, primes
WHERE q = 3 AND level = 'T' AND i = 0 AND j = 0
ORDER BY prime;
