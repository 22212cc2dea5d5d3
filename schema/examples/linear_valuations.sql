-- Breuer and Pazuki: a linear prime P that does not divide the level divides the coefficient of
-- X^i Y^j at least (q+1)*(psi-i-j) times. The excess over that, at P = T.
SELECT q, level, min(excess) AS least_excess, sum(excess = 0) AS sharp, count(*) AS coefficients
FROM (SELECT q, level, poly_valuation(poly, 'T') - (q + 1) * (psi - i - j) AS excess
      FROM modular_polynomials CROSS JOIN coefficients USING (q, level)
      WHERE level_is_prime AND level <> 'T' AND i + j < psi)
GROUP BY q, level
ORDER BY q, level;
