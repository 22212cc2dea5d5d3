CREATE TABLE shards (
    run      TEXT    NOT NULL,
    number   INTEGER NOT NULL,
    count    INTEGER NOT NULL,
    finished INTEGER NOT NULL,
    grid     TEXT    NOT NULL,
    PRIMARY KEY (run, number)
) WITHOUT ROWID;

CREATE TABLE residue_pieces (
    id          INTEGER PRIMARY KEY,
    q           INTEGER NOT NULL,
    level       TEXT    NOT NULL,
    fingerprint TEXT    NOT NULL,
    prime       INTEGER NOT NULL,
    piece       INTEGER NOT NULL,
    checksum    INTEGER NOT NULL,
    bytes       BLOB    NOT NULL
);

CREATE UNIQUE INDEX residue_pieces_in_order ON residue_pieces (q, level, fingerprint, prime, piece);
