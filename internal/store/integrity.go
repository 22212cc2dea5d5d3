package store

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"
)

// CheckIntegrity returns what is wrong with the file's pages, indexes, tables
// and views. It does not decode coefficients.
func (db *DB) CheckIntegrity(ctx context.Context) (problems []string, err error) {
	want, err := db.expectedSchema(ctx)
	if err != nil {
		return nil, err
	}
	err = db.read(ctx, func(c *sqlx.Conn) error {
		problems = nil
		if err := c.SelectContext(ctx, &problems, "PRAGMA integrity_check(20)"); err != nil {
			return err
		}
		problems = slices.DeleteFunc(problems, func(line string) bool { return line == "ok" })
		have, err := readSchema(ctx, c)
		if err != nil {
			return err
		}
		for _, object := range want {
			if !slices.Contains(have, object) {
				problems = append(problems, fmt.Sprintf("the %s %s is missing or altered", object.Type, object.Name))
			}
		}
		return nil
	})
	if errors.Is(err, ErrDamaged) {
		return append(problems, err.Error()), nil
	}
	return problems, err
}

// schemaObject is a table, an index or a view.
type schemaObject struct{ Type, Name, SQL string }

func readSchema(ctx context.Context, c *sqlx.Conn) (objects []schemaObject, err error) {
	err = c.SelectContext(ctx, &objects, "SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY name")
	return objects, err
}

// expectedSchema runs the migrations in memory.
func (db *DB) expectedSchema(ctx context.Context) (objects []schemaObject, err error) {
	memory := newPool(":memory:")
	defer func() { _ = memory.Close() }()
	err = db.withConn(ctx, memory, func(c *sqlx.Conn) error {
		if err := db.applySteps(ctx, c); err != nil {
			return err
		}
		objects, err = readSchema(ctx, c)
		return err
	})
	return objects, err
}
