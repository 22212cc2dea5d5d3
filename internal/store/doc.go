// Package store keeps tables, reductions and j-expansions in one SQLite file.
// It is the only package that holds SQL.
//
// The coefficients of an entry are its body. A body is written first, in as
// many transactions as it takes, and one row of an index table then makes it
// visible. So an entry is there whole or not at all, and no lock is held while
// its coefficients are computed. A body never changes and its number is never
// used again, so it can be read in many short transactions.
//
// The file is in WAL mode from the first write until the last user closes it,
// and is then a single file again. A locked database is waited for until the
// context ends; it is never an error.
package store
