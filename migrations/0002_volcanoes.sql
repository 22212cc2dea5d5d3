CREATE TABLE census_index (
    id    INTEGER PRIMARY KEY,
    q     INTEGER NOT NULL,
    prime TEXT    NOT NULL,
    UNIQUE (q, prime)
);

CREATE TABLE census_rows (
    census              INTEGER NOT NULL,
    n                   INTEGER NOT NULL,
    j                   TEXT    NOT NULL,
    supersingular       INTEGER NOT NULL,
    trace               TEXT    NOT NULL,
    norm                TEXT    NOT NULL,
    frobenius_conductor TEXT,
    conductor           TEXT,
    PRIMARY KEY (census, n)
) WITHOUT ROWID;

CREATE UNIQUE INDEX census_by_j ON census_rows (census, j);

CREATE TABLE graph_index (
    id        INTEGER PRIMARY KEY,
    q         INTEGER NOT NULL,
    prime     TEXT    NOT NULL,
    level     TEXT    NOT NULL,
    vertices  INTEGER NOT NULL,
    edges     INTEGER NOT NULL,
    volcanoes INTEGER NOT NULL,
    UNIQUE (q, prime, level)
);

CREATE TABLE graph_components (
    graph       INTEGER NOT NULL,
    volcano     INTEGER NOT NULL,
    kind        TEXT    NOT NULL,
    height      INTEGER,
    crater_size INTEGER,
    vertices    INTEGER NOT NULL,
    PRIMARY KEY (graph, volcano)
) WITHOUT ROWID;

CREATE TABLE graph_vertices (
    graph   INTEGER NOT NULL,
    n       INTEGER NOT NULL,
    volcano INTEGER NOT NULL,
    depth   INTEGER,
    PRIMARY KEY (graph, n)
) WITHOUT ROWID;

CREATE INDEX vertex_by_volcano ON graph_vertices (graph, volcano, depth);

CREATE TABLE graph_edges (
    graph        INTEGER NOT NULL,
    n            INTEGER NOT NULL,
    n_to         INTEGER NOT NULL,
    multiplicity INTEGER NOT NULL,
    PRIMARY KEY (graph, n, n_to)
) WITHOUT ROWID;

CREATE INDEX edge_by_target ON graph_edges (graph, n_to, multiplicity);

CREATE VIEW j_invariants AS
SELECT c.q, c.prime, r.j, r.supersingular, r.trace, r.norm, r.frobenius_conductor, r.conductor
FROM census_index c CROSS JOIN census_rows r ON r.census = c.id;

CREATE VIEW isogeny_graphs AS
SELECT q, prime, level, vertices, edges, volcanoes
FROM graph_index;

CREATE VIEW volcanoes AS
SELECT g.q, g.prime, g.level, k.volcano, k.kind, k.height, k.crater_size, k.vertices
FROM graph_index g CROSS JOIN graph_components k ON k.graph = g.id;

CREATE VIEW volcano_vertices AS
SELECT g.q, g.prime, g.level, v.volcano, r.j, v.depth
FROM graph_index g
CROSS JOIN census_index c ON c.q = g.q AND c.prime = g.prime
JOIN graph_vertices v ON v.graph = g.id
JOIN census_rows r ON r.census = c.id AND r.n = v.n;

CREATE VIEW isogeny_edges AS
SELECT g.q, g.prime, g.level, a.j AS j_from, b.j AS j_to, e.multiplicity
FROM graph_index g
CROSS JOIN census_index c ON c.q = g.q AND c.prime = g.prime
JOIN graph_edges e ON e.graph = g.id
JOIN census_rows a ON a.census = c.id AND a.n = e.n
JOIN census_rows b ON b.census = c.id AND b.n = e.n_to;
