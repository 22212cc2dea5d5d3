-- Loops and multiple edges. Where the two multiplicities differ, one end is j = 0.
SELECT e.q, e.prime, e.level, e.j_from, e.j_to, e.multiplicity, back.multiplicity AS multiplicity_back
FROM isogeny_edges e
CROSS JOIN isogeny_edges back
    ON (back.q, back.prime, back.level, back.j_from, back.j_to) = (e.q, e.prime, e.level, e.j_to, e.j_from)
WHERE e.j_from = e.j_to OR e.multiplicity > 1
ORDER BY e.q, e.prime, e.level, e.j_from, e.j_to;
