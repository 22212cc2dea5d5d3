package gen

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"dmpdb/internal/machine"
	"dmpdb/internal/progress"
	"dmpdb/internal/store"
)

// Access says what an Engine does with its database.
type Access int

// The kinds of Access. Write falls back to reading a file that cannot be written.
const (
	Peek  Access = iota // read, and take a missing database for an empty one; for Plan and Verify alone
	Read                // read an existing database
	Write               // read and write, and create it if it is missing
)

// DefaultCheckpointEvery is the usual time between checkpoints.
const DefaultCheckpointEvery = 10 * time.Second

// Options are the means that an Engine has. Only Reporter must be set.
type Options struct {
	Jobs int
	// Memory is a cap in bytes.
	Memory float64
	// Force skips the comparison of estimates with memory and disk.
	Force           bool
	CheckpointEvery time.Duration
	Reporter        *progress.Reporter
}

// Engine computes into one database. It is safe for concurrent use.
type Engine struct {
	*progress.Reporter
	options Options
	path    string
	db      *store.DB // nil for a missing database under Peek
	offHeap atomic.Int64

	// fetching is held while Table computes, so that no table is computed twice.
	fetching sync.Mutex
	held     map[levelKey]*heldTable // what a read-only database could not take
}

// Open returns an Engine for the database at path.
func Open(ctx context.Context, path string, access Access, options Options) (*Engine, error) {
	e := &Engine{Reporter: options.Reporter, path: path, held: map[levelKey]*heldTable{}}
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	options.CheckpointEvery = cmp.Or(options.CheckpointEvery, DefaultCheckpointEvery)
	if options.Memory == 0 {
		options.Memory = 0.8 * machine.Memory()
	}
	e.options = options
	e.accountOffHeap(0)

	var err error
	e.db, err = store.Open(ctx, path, map[Access]store.Mode{Peek: store.Read, Read: store.Read, Write: store.Create}[access])
	if err != nil && (access != Peek || !errors.Is(err, store.ErrMissing)) {
		return nil, err
	}
	return e, nil
}

// Close closes the database.
func (e *Engine) Close() error {
	if e.db == nil {
		return nil
	}
	return e.db.Close()
}

// DB returns the database.
func (e *Engine) DB() *store.DB { return e.db }

// Jobs returns the number of threads to use.
func (e *Engine) Jobs() int { return e.options.Jobs }

// meter is a share of a progress.Task. The zero value reports nothing.
type meter struct {
	task   *progress.Task
	weight float64
}

// part returns the meter of a fraction of m's work.
func (m meter) part(fraction float64) meter { return meter{m.task, m.weight * fraction} }

func (m meter) advance(fraction float64) {
	if m.task != nil {
		m.task.Advance(m.weight * fraction)
	}
}

func (m meter) skip(fraction float64) {
	if m.task != nil {
		m.task.Skip(m.weight * fraction)
	}
}

// means is what one piece of work has to run with.
type means struct {
	jobs int
	meter
}

// part returns the same threads for a fraction of the work.
func (m means) part(fraction float64) means { return means{m.jobs, m.meter.part(fraction)} }

// alone runs work that is expected to take the given CPU time, with all threads and its own progress.
func (e *Engine) alone(label string, seconds float64, work func(means) error) error {
	task := e.Begin(label, seconds/float64(e.Jobs()))
	defer task.End()
	return work(means{e.Jobs(), meter{task, 1}})
}
