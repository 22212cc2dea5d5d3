package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sys/unix"

	"dmpdb/internal/usage"
)

// applicationID marks a SQLite file as ours. It spells "DMPD".
const applicationID = 0x444d5044

// The parts of SQLite's file header that are read before SQLite may touch a file.
const (
	headerSize          = 100
	headerMagic         = "SQLite format 3\x00"
	offsetReadVersion   = 19 // 2 in WAL mode
	offsetPageCount     = 28
	offsetUserVersion   = 60
	offsetApplicationID = 68
)

// inUse lists the databases that this process has open. Closing any descriptor
// of a file drops all of the process's locks on it, so their headers are not
// read again.
var inUse struct {
	sync.Mutex
	databases []*DB
}

// claim finds the file, decides how it can be opened, and refuses one that is
// not ours before SQLite could change it. After success, release must follow.
func (db *DB) claim(mode Mode) error {
	inUse.Lock()
	defer inUse.Unlock()
	info, err := os.Stat(db.path)
	if errors.Is(err, fs.ErrNotExist) {
		if mode != Create {
			return db.missing()
		}
		info, err = create(db.path)
	}
	if err != nil {
		return fmt.Errorf("cannot open the database: %w", err)
	}
	if !info.Mode().IsRegular() {
		return usage.Errorf("%s is not a regular file, so it cannot be a dmpdb database", db.path)
	}
	if db.file, err = filepath.EvalSymlinks(db.path); err == nil {
		db.file, err = filepath.Abs(db.file)
	}
	if err != nil {
		return err
	}
	db.identity = info
	db.writable = unix.Access(db.file, unix.W_OK) == nil && unix.Access(filepath.Dir(db.file), unix.W_OK) == nil
	if i := slices.IndexFunc(inUse.databases, func(other *DB) bool { return os.SameFile(info, other.identity) }); i >= 0 {
		db.immutable = inUse.databases[i].immutable
	} else if err := db.inspectHeader(); err != nil {
		return err
	}
	inUse.databases = append(inUse.databases, db)
	return nil
}

func (db *DB) release() {
	inUse.Lock()
	defer inUse.Unlock()
	inUse.databases = slices.DeleteFunc(inUse.databases, func(other *DB) bool { return other == db })
}

func (db *DB) missing() error {
	return fmt.Errorf("%w at %s: make one with `dmpdb generate`, or name another with --db", ErrMissing, db.path)
}

// create makes an empty file, unless another process just has.
func create(path string) (fs.FileInfo, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	f, err := os.OpenFile(path, os.O_RDONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	return info, errors.Join(err, f.Close())
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (db *DB) inspectHeader() error {
	f, err := os.Open(db.file)
	if err != nil {
		return fmt.Errorf("cannot open the database: %w", err)
	}
	header, err := io.ReadAll(io.LimitReader(f, headerSize))
	if err = errors.Join(err, f.Close()); err != nil {
		return err
	}
	switch {
	case len(header) == 0, len(bytes.Trim(header, "\x00")) == 0 && exists(db.file+"-journal"):
		return nil // new, or cut off while it was being made
	case !bytes.HasPrefix(header, []byte(headerMagic)):
		if len(header) == headerSize && binary.BigEndian.Uint32(header[offsetApplicationID:]) == applicationID {
			return damagedf("the database %s is damaged: its header is overwritten", db.path)
		}
		return fmt.Errorf("%s is not a dmpdb database: it is not a SQLite file", db.path)
	case len(header) < headerSize:
		return damagedf("the database %s is damaged: it ends inside its header", db.path)
	}
	id, version := binary.BigEndian.Uint32(header[offsetApplicationID:]), binary.BigEndian.Uint32(header[offsetUserVersion:])
	if id == 0 && version == 0 && binary.BigEndian.Uint32(header[offsetPageCount:]) == 1 && header[offsetReadVersion] == 1 {
		return nil // laid out, with no table yet
	}
	// SQLite cannot read in WAL mode without its side files, nor make them here.
	db.immutable = !db.writable && header[offsetReadVersion] == 2 && !exists(db.file+"-wal")
	return db.checkIdentity(int64(id), int(version))
}

func (db *DB) checkIdentity(id int64, version int) error {
	switch {
	case id != applicationID:
		return fmt.Errorf("%s is not a dmpdb database: it is another program's SQLite file", db.path)
	case version > len(db.steps) || version < 0:
		return fmt.Errorf("%s is from a newer release of dmpdb: its format is %d, and this release reads up to %d. Upgrade dmpdb",
			db.path, version, len(db.steps))
	}
	return nil
}

// fileURI names an absolute path to SQLite, whatever characters it has.
func fileURI(path, options string) string {
	return (&url.URL{Scheme: "file", Path: path, RawQuery: options}).String()
}
