package store

import (
	"context"
	"database/sql/driver"

	"github.com/jmoiron/sqlx"
)

// EachDegree yields the degree of every coefficient of an entry, and reads no blob
// for it. The database is being read during yield, which must therefore be quick.
func (db *DB) EachDegree(ctx context.Context, contents Contents, yield func(i, j int, degree int64)) error {
	return db.read(ctx, func(c *sqlx.Conn) error {
		return eachRow(c, "SELECT i, j, degree FROM coefficient_rows WHERE body = ?", []int64{contents.Body}, func(values []driver.Value) error {
			i, _ := values[0].(int64)
			j, _ := values[1].(int64)
			degree, _ := values[2].(int64)
			yield(int(i), int(j), degree)
			return ctx.Err()
		})
	})
}
