-- How often is each element of F_q the leading digit of a coefficient?
SELECT poly_coeff(poly, degree) AS digit, count(*) AS coefficients
FROM coefficients
WHERE q = 4 AND level = 'T^2+T+a'
GROUP BY digit
ORDER BY digit;
