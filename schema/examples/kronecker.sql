-- Kronecker's congruence: three coefficients survive modulo a prime level.
SELECT i, j, poly_text(poly_mod(poly, level)) AS remainder
FROM coefficients
WHERE q = 3 AND level = 'T^2+1' AND remainder <> '0'
ORDER BY i DESC, j;
