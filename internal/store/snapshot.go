package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"
)

// Snapshot writes a compact copy of the database to path, atomically, while
// others may be writing.
func (db *DB) Snapshot(ctx context.Context, path string) error { return db.copyTo(ctx, path) }

func (db *DB) copyTo(ctx context.Context, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	partial := path + ".partial"
	defer func() { _ = os.Remove(partial) }()
	err = db.withConn(ctx, db.writers, func(c *sqlx.Conn) error {
		_ = os.Remove(partial)
		_, err := c.ExecContext(ctx, "VACUUM INTO ?", fileURI(partial, "mode=rwc"))
		return err
	})
	if err != nil {
		return err
	}
	return errors.Join(os.Rename(partial, path))
}
