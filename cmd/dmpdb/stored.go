package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/store"
)

// withStored opens --db for a command that only reads, and so never creates it.
func withStored(c *cli.Context, do func(*store.DB) error) error {
	db, err := store.Open(c.Context, dbPath(c), store.Read)
	if err != nil {
		return err
	}
	return errors.Join(do(db), db.Close())
}
