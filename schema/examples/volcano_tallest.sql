-- The tallest volcano, layer by layer. Each step down multiplies the conductor by the level.
WITH tallest AS (
    SELECT * FROM volcanoes WHERE kind = 'ordinary'
    ORDER BY height DESC, vertices DESC, q, prime, level, volcano LIMIT 1
)
SELECT q, prime, level, depth, conductor, count(*) AS vertices
FROM tallest
CROSS JOIN volcano_vertices USING (q, prime, level, volcano)
CROSS JOIN j_invariants USING (q, prime, j)
GROUP BY depth, conductor
ORDER BY depth;
