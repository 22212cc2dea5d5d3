package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/mattn/go-sqlite3"
)

// The errors that callers tell apart, with errors.Is.
var (
	// ErrMissing means that there is no database at the path.
	ErrMissing = errors.New("there is no database")
	// ErrDamaged means that the file, or an entry in it, is not as it was written.
	ErrDamaged = errors.New("damaged")
	// ErrConflict means that an entry is already stored with another digest.
	ErrConflict = errors.New("conflict")
)

// markedError is an error that also counts as one of those above.
type markedError struct {
	error
	mark error
}

func (e markedError) Unwrap() []error { return []error{e.error, e.mark} }

func damagedf(format string, args ...any) error {
	return markedError{fmt.Errorf(format, args...), ErrDamaged}
}

// hasCode reports whether err is one of the given errors of SQLite.
func hasCode(err error, codes ...sqlite3.ErrNo) bool {
	var cause sqlite3.Error
	if errors.As(err, &cause) {
		for _, code := range codes {
			if cause.Code == code {
				return true
			}
		}
	}
	return false
}

func isBusy(err error) bool { return hasCode(err, sqlite3.ErrBusy, sqlite3.ErrProtocol) }

func isFull(err error) bool {
	var cause sqlite3.Error
	if errors.As(err, &cause) {
		err = cause.SystemErrno
	}
	return cause.Code == sqlite3.ErrFull || errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

// explain turns an error from one of this package's statements into a message
// for a person.
func (db *DB) explain(ctx context.Context, err error) error {
	var cause sqlite3.Error
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrDamaged):
		return err
	case strings.HasPrefix(err.Error(), "sql: Scan error"): // database/sql has no type for it
		return damagedf("the database %s is damaged: a value has the wrong type (%w)", db.path, err)
	case !errors.As(err, &cause):
		return err
	case isFull(err):
		return fmt.Errorf("the disk is full: %s cannot grow. Nothing stored is lost; make room and run the same command again (%w)", db.path, err)
	case hasCode(err, sqlite3.ErrCorrupt, sqlite3.ErrNotADB, sqlite3.ErrError):
		// The statements are fixed, so a plain error means a missing table or column.
		return damagedf("the database %s is damaged (%w); restore a copy, or generate into a new file", db.path, err)
	}
	return fmt.Errorf("database %s: %w", db.path, err)
}
