package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"dmpdb/migrations"
)

// layout holds the settings that a file takes before its first table. The empty
// database is a page for each table and index; larger pages write faster.
const layout = "PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL"

// version returns the number of migrations applied: 0 for an empty file.
func (db *DB) version(ctx context.Context, c *sqlx.Conn) (int, error) {
	var id int64
	var version, objects int
	err := c.QueryRowContext(ctx, `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)
		FROM pragma_application_id, pragma_user_version`).Scan(&id, &version, &objects)
	if err != nil || objects == 0 && version == 0 {
		return 0, err
	}
	if id == applicationID && version == 0 {
		return 0, damagedf("the database %s is damaged: its format number is missing", db.path)
	}
	return version, db.checkIdentity(id, version)
}

// migrate brings the file up to date, all in one transaction.
func (db *DB) migrate(ctx context.Context, mode Mode) error {
	var version int
	err := db.read(ctx, func(c *sqlx.Conn) (err error) {
		version, err = db.version(ctx, c)
		return err
	})
	switch {
	case err != nil || version == len(db.steps):
		return err
	case version == 0 && mode != Create:
		return db.missing()
	case version == 0 && !db.writable:
		return fmt.Errorf("cannot make a database in %s: it is read-only", db.path)
	case !db.writable:
		return fmt.Errorf("%s is in an older format and is read-only: copy it to a folder where dmpdb can upgrade it", db.path)
	}
	return db.withConn(ctx, db.writers, func(c *sqlx.Conn) error {
		if version == 0 {
			if err := execute(c, layout); err != nil {
				return err
			}
		}
		return transact(ctx, c, func(c *sqlx.Conn) error { return db.applySteps(ctx, c) })
	})
}

func (db *DB) applySteps(ctx context.Context, c *sqlx.Conn) error {
	// Another process may have got here first.
	version, err := db.version(ctx, c)
	if err != nil {
		return err
	}
	pending := db.steps[version:]
	if version > 0 && slices.ContainsFunc(pending, migrations.Step.RewritesData) {
		aside := fmt.Sprintf("%s.format%d.bak", db.file, version)
		for n := 2; exists(aside); n++ {
			aside = fmt.Sprintf("%s.format%d.%d.bak", db.file, version, n)
		}
		if err := db.copyTo(ctx, aside); err != nil {
			return fmt.Errorf("cannot copy the database aside before upgrading it: %w", err)
		}
	}
	for _, step := range pending {
		if _, err := c.ExecContext(ctx, step.SQL); err != nil {
			return fmt.Errorf("migration %s: %w", step.Name, err)
		}
	}
	return execute(c, fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(db.steps)))
}
