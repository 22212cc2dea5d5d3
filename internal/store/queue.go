package store

import (
	"context"
	"sync"

	"dmpdb/internal/machine"
)

// eagerSpill is how much a Queue with time to spare lets its Writer hold. What is
// still held at the commit is written while no other work is left to overlap with.
const eagerSpill = 2 << 20

// Queue feeds a Writer from a goroutine of its own, so that those who encode rows
// go on while SQLite waits for the disk. It holds about one transaction's worth.
type Queue struct {
	mutex   sync.Mutex
	changed sync.Cond
	pending *Batch
	closed  bool
	err     error
	done    chan struct{}
}

// NewQueue starts a Queue. The Writer must be left alone until Close returns.
func (w *Writer) NewQueue(ctx context.Context) *Queue {
	q := &Queue{pending: new(Batch), done: make(chan struct{})}
	q.changed.L = &q.mutex
	go q.drain(ctx, w)
	return q
}

// Write copies the batch. It returns the error of an earlier one, if there was any.
func (q *Queue) Write(b *Batch) error {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.err == nil && q.pending.weight() >= spillSize {
		q.changed.Wait()
	}
	if q.err == nil {
		p := q.pending
		p.field, p.rows, p.blobs = b.field, append(p.rows, b.rows...), append(machine.Reserve(p.blobs, len(b.blobs)), b.blobs...)
		if p.weight() >= eagerSpill {
			q.changed.Broadcast()
		}
	}
	return q.err
}

func (b *Batch) weight() int { return len(b.blobs) + rowWeight*len(b.rows) }

func (q *Queue) drain(ctx context.Context, w *Writer) {
	defer close(q.done)
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for taken, last := new(Batch), false; q.err == nil && !last; {
		for !q.closed && q.pending.weight() < eagerSpill {
			q.changed.Wait()
		}
		taken.Reset(nil)
		taken, q.pending, last = q.pending, taken, q.closed
		q.changed.Broadcast()
		q.mutex.Unlock()
		err := w.Write(ctx, taken)
		if err == nil && !last && len(w.rows) > 0 {
			w.err = w.spill(ctx, false)
			err = w.err
		}
		q.mutex.Lock()
		q.err = err
	}
	q.changed.Broadcast()
}

// Close hands the rest to the Writer, and returns the first error.
func (q *Queue) Close() error {
	q.mutex.Lock()
	q.closed = true
	q.changed.Broadcast()
	q.mutex.Unlock()
	<-q.done
	return q.err
}
