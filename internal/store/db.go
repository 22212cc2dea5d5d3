package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/mattn/go-sqlite3"

	"dmpdb/migrations"
)

// Mode says what Open may do to a file.
type Mode int

// The modes. The last two give a read-only database if the file or its folder
// cannot be written.
const (
	Read   Mode = iota // an existing database, to read
	Update             // an existing database, to read and write
	Create             // the same, made if it is missing
)

// DB is an open database. It is safe for concurrent use.
type DB struct {
	path      string // as the user gave it
	file      string // absolute, without links
	identity  fs.FileInfo
	steps     []migrations.Step
	writable  bool // the system lets us write the file and its folder
	immutable bool // SQLite must not look for side files
	readOnly  bool
	spillSize int // smaller in tests

	readers *sqlx.DB
	writers *sqlx.DB

	// turn is held by the goroutine that uses the fields below it.
	turn       chan struct{}
	writer     *sqlx.Conn // nil until the first write
	lastSynced time.Time
}

// Open opens the database at path, and brings an older format up to date. A
// file that is not dmpdb's, or is from a newer release, is refused untouched.
func Open(ctx context.Context, path string, mode Mode) (*DB, error) {
	return open(ctx, path, mode, migrations.All())
}

func open(ctx context.Context, path string, mode Mode, steps []migrations.Step) (*DB, error) {
	db := &DB{path: path, steps: steps, spillSize: spillSize, turn: make(chan struct{}, 1), lastSynced: time.Now()}
	if err := db.claim(mode); err != nil {
		return nil, err
	}
	db.readOnly = mode == Read || !db.writable
	db.readers, db.writers = newPool(db.uri()+queryOnly), newPool(db.uri())
	db.readers.SetMaxIdleConns(runtime.GOMAXPROCS(0) + 1)
	db.writers.SetMaxIdleConns(0)
	err := db.migrate(ctx, mode)
	if err == nil && !db.readOnly {
		err = db.removeLeftovers(ctx)
	}
	if err != nil {
		_ = db.disconnect()
		db.release()
		return nil, err
	}
	return db, nil
}

// Path returns the path that the database was opened with.
func (db *DB) Path() string { return db.path }

// Format returns the number of the database's format.
func (db *DB) Format() int { return len(db.steps) }

// Size returns the length of the file when it was opened, in bytes.
func (db *DB) Size() int64 { return db.identity.Size() }

// ReadOnly reports whether writes are refused.
func (db *DB) ReadOnly() bool { return db.readOnly }

// settings are those of every connection. SQLite's own wait for a lock cannot
// be interrupted, so it is short and whenFree repeats it.
const settings = "&_busy_timeout=100&_synchronous=FULL&_stmt_cache_size=32"

// uri opens the file for writing where it may. A reader does so too, so that
// SQLite can recover from a crash.
func (db *DB) uri() string {
	if db.writable {
		return fileURI(db.file, "mode=rw"+settings)
	}
	return db.readOnlyURI()
}

func (db *DB) readOnlyURI() string {
	if db.immutable {
		return fileURI(db.file, "mode=ro&immutable=1"+settings)
	}
	return fileURI(db.file, "mode=ro"+settings)
}

// queryOnly, added to a URI, refuses statements that write.
const queryOnly = "&_query_only=1"

// connector opens connections without registering a driver by name.
type connector string

func (c connector) Connect(context.Context) (driver.Conn, error) { return c.Driver().Open(string(c)) }
func (connector) Driver() driver.Driver                          { return &sqlite3.SQLiteDriver{} }

func newPool(uri string) *sqlx.DB { return sqlx.NewDb(sql.OpenDB(connector(uri)), "sqlite3") }

// withConn lends do a connection of the pool, again if it finds a lock.
func (db *DB) withConn(ctx context.Context, pool *sqlx.DB, do func(*sqlx.Conn) error) error {
	return db.explain(ctx, whenFree(ctx, func() error {
		c, err := pool.Connx(ctx)
		if err != nil {
			return err
		}
		defer func() { _ = c.Close() }()
		return do(c)
	}))
}

// read runs do on a connection that cannot write. It may run more than once.
func (db *DB) read(ctx context.Context, do func(*sqlx.Conn) error) error {
	return db.withConn(ctx, db.readers, do)
}

// write runs do, once, in a transaction.
func (db *DB) write(ctx context.Context, do func(*sqlx.Conn) error) error {
	return db.withWriter(ctx, func(c *sqlx.Conn) error { return db.commit(ctx, c, false, do) })
}

// withWriter gives do sole use of the connection that writes.
func (db *DB) withWriter(ctx context.Context, do func(*sqlx.Conn) error) error {
	if db.readOnly {
		return fmt.Errorf("the database %s is read-only", db.path)
	}
	select {
	case db.turn <- struct{}{}:
		defer func() { <-db.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if db.writer == nil {
		if err := whenFree(ctx, func() error { return db.connectWriter(ctx) }); err != nil {
			return db.explain(ctx, err)
		}
	}
	return db.explain(ctx, do(db.writer))
}

// connectWriter enters WAL mode. The connection's first read then takes a lock
// that stops other processes from leaving that mode.
func (db *DB) connectWriter(ctx context.Context) error {
	c, err := db.writers.Connx(ctx)
	if err != nil {
		return err
	}
	_, err = c.ExecContext(ctx, `PRAGMA journal_mode = WAL; SELECT count(*) FROM sqlite_master;
		PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 67108864; PRAGMA cache_size = -16384`)
	if err != nil {
		_ = c.Close()
		return err
	}
	db.writer = c
	return nil
}

// syncEvery bounds the work that a power cut can undo. A commit that does not
// wait for the disk is still atomic, and costs a hundredth as much.
const syncEvery = 2 * time.Second

// commit runs do in a transaction of the writer. If it is durable, or no recent
// one was, it is on the disk when commit returns.
func (db *DB) commit(ctx context.Context, c *sqlx.Conn, durable bool, do func(*sqlx.Conn) error) error {
	if durable || time.Since(db.lastSynced) > syncEvery {
		if err := execute(c, "PRAGMA synchronous = FULL"); err != nil {
			return err
		}
		defer func() {
			db.lastSynced = time.Now()
			_ = execute(c, "PRAGMA synchronous = NORMAL") // failing only makes commits slower
		}()
	}
	return transact(ctx, c, do)
}

func transact(ctx context.Context, c *sqlx.Conn, do func(*sqlx.Conn) error) error {
	if err := whenFree(ctx, func() error { return execute(c, "BEGIN IMMEDIATE") }); err != nil {
		return err
	}
	err := do(c)
	if err == nil {
		err = whenFree(ctx, func() error { return execute(c, "COMMIT") })
	}
	if err != nil {
		_ = execute(c, "ROLLBACK") // SQLite may have rolled back already
	}
	return err
}

// execute runs a short statement. Watching a context would cost more than most take.
func execute(c *sqlx.Conn, statement string, args ...any) error {
	_, err := c.ExecContext(context.Background(), statement, args...)
	return err
}

// Close gives back free pages and, unless another process has the database
// open, makes it a single file again.
func (db *DB) Close() error {
	defer db.release()
	wrote := db.writer != nil
	if wrote {
		if len(db.lockFiles()) > 0 { // a bookmark's table may have been stored since
			db.tidy()
		}
		db.shrink()
	}
	inWAL := exists(db.file + "-wal")
	err := db.disconnect()
	if inWAL && db.writable {
		// A writer must not report success while its rows are in a second file.
		if cause := db.leaveWAL(); wrote && isFull(cause) {
			err = errors.Join(err, fmt.Errorf("the disk is full: the last rows are still in %s-wal, which must stay with the database. "+
				"Make room and run the same command again (%w)", db.path, cause))
		}
	}
	return err
}

func (db *DB) disconnect() error {
	err := db.readers.Close()
	if db.writer != nil {
		err = errors.Join(err, db.writer.Close())
		db.writer = nil
	}
	return errors.Join(err, db.writers.Close())
}

// leaveWAL succeeds only for the last user of the file. It tries a few times,
// as two that close at once each see the other. Failing loses nothing: the next
// user tries again.
func (db *DB) leaveWAL() error {
	for range 4 {
		pool := newPool(db.uri())
		_, err := pool.Exec("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE")
		if err == nil && exists(db.file+"-wal") {
			// A rival opened the log during the change. SQLite removes an empty one only in WAL mode.
			_, err = pool.Exec("PRAGMA journal_mode = WAL; SELECT count(*) FROM sqlite_master; PRAGMA journal_mode = DELETE")
		}
		_ = pool.Close()
		if !isBusy(err) {
			return err
		}
		pause()
	}
	return nil
}
