-- How many components of each kind and height does each isogeny graph have?
SELECT q, prime, level, kind, height, count(*) AS components, sum(vertices) AS vertices,
       max(crater_size) AS longest_crater
FROM volcanoes
GROUP BY q, prime, level, kind, height
ORDER BY q, prime, level, kind, height;
