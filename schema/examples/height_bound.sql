-- How far each height lies below its proved bound, composite levels included.
SELECT q, level, psi, height, height_bound, height_bound - height AS slack
FROM modular_polynomials
ORDER BY q, level_degree, level;
