CREATE TABLE phi_index (
    q              INTEGER NOT NULL,
    level          TEXT    NOT NULL,
    level_degree   INTEGER NOT NULL,
    level_is_prime INTEGER NOT NULL,
    psi            INTEGER NOT NULL,
    height_bound   INTEGER NOT NULL,
    body           INTEGER NOT NULL,
    coefficients   INTEGER NOT NULL,
    terms          INTEGER NOT NULL,
    bytes          INTEGER NOT NULL,
    height         INTEGER NOT NULL,
    places         INTEGER NOT NULL,
    digest         TEXT    NOT NULL,
    algorithm      TEXT    NOT NULL,
    checks         TEXT    NOT NULL,
    PRIMARY KEY (q, level)
) WITHOUT ROWID;

CREATE TABLE reduction_index (
    q            INTEGER NOT NULL,
    level        TEXT    NOT NULL,
    prime        TEXT    NOT NULL,
    prime_degree INTEGER NOT NULL,
    body         INTEGER NOT NULL,
    coefficients INTEGER NOT NULL,
    terms        INTEGER NOT NULL,
    bytes        INTEGER NOT NULL,
    height       INTEGER NOT NULL,
    places       INTEGER NOT NULL,
    digest       TEXT    NOT NULL,
    algorithm    TEXT    NOT NULL,
    checks       TEXT    NOT NULL,
    UNIQUE (q, level, prime)
);

CREATE INDEX reduction_by_prime ON reduction_index (q, prime);

CREATE TABLE j_index (
    q            INTEGER PRIMARY KEY,
    precision    INTEGER NOT NULL,
    body         INTEGER NOT NULL,
    coefficients INTEGER NOT NULL,
    terms        INTEGER NOT NULL,
    bytes        INTEGER NOT NULL,
    height       INTEGER NOT NULL,
    places       INTEGER NOT NULL,
    digest       TEXT    NOT NULL,
    algorithm    TEXT    NOT NULL,
    checks       TEXT    NOT NULL
);

CREATE TABLE coefficient_rows (
    body   INTEGER NOT NULL,
    i      INTEGER NOT NULL,
    j      INTEGER NOT NULL,
    degree INTEGER NOT NULL,
    terms  INTEGER NOT NULL,
    poly   BLOB,
    slab   INTEGER,
    start  INTEGER,
    size   INTEGER,
    PRIMARY KEY (body, i DESC, j)
) WITHOUT ROWID;

CREATE TABLE slabs (
    id    INTEGER PRIMARY KEY,
    blobs BLOB NOT NULL
);

CREATE TABLE drafts (
    body      INTEGER PRIMARY KEY AUTOINCREMENT,
    abandoned INTEGER NOT NULL DEFAULT 0
);

CREATE VIEW coefficient_blobs AS
SELECT r.body, r.i, r.j, r.degree, r.terms,
       coalesce(r.poly, (SELECT substr(s.blobs, r.start + 1, r.size) FROM slabs s
                         WHERE s.id = (r.body << 28) + r.slab)) AS poly
FROM coefficient_rows r;

CREATE VIEW modular_polynomials AS
SELECT q, level, level_degree, level_is_prime, psi, height, height_bound,
       coefficients AS nonzero_coefficients, algorithm, digest
FROM phi_index;

CREATE VIEW coefficients AS
SELECT p.q, p.level, c.i, c.j, c.degree, c.terms, c.poly
FROM phi_index p CROSS JOIN coefficient_blobs c ON c.body = p.body;

CREATE VIEW reductions AS
SELECT q, level, prime, prime_degree, coefficients AS nonzero_coefficients, digest
FROM reduction_index;

CREATE VIEW reduced_coefficients AS
SELECT p.q, p.level, p.prime, c.i, c.j, c.degree, c.poly
FROM reduction_index p CROSS JOIN coefficient_blobs c ON c.body = p.body;

CREATE VIEW j_expansions AS
SELECT q, precision, coefficients AS nonzero_coefficients, digest
FROM j_index;

CREATE VIEW j_coefficients AS
SELECT p.q, c.j AS n, c.degree, c.poly
FROM j_index p CROSS JOIN coefficient_blobs c ON c.body = p.body AND c.i = 0;
