package gen

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"dmpdb/internal/machine"
	"dmpdb/internal/math/modpoly"
	"dmpdb/internal/math/modpoly/check"
	"dmpdb/internal/math/poly"
	"dmpdb/internal/math/residue"
	"dmpdb/internal/parallel"
	"dmpdb/internal/store"
)

// CheckError says that values failed a check, as opposed to not being readable or storable.
type CheckError struct{ Cause error }

func (e *CheckError) Error() string { return e.Cause.Error() }

// Unwrap returns the cause.
func (e *CheckError) Unwrap() error { return e.Cause }

func failed(cause error) error {
	if cause == nil {
		return nil
	}
	return &CheckError{cause}
}

func isCheckError(err error) bool { return errors.As(err, new(*CheckError)) }

// item names a table, or its reduction if prime is set.
type item struct {
	level modpoly.Level
	prime *residue.Field
}

func (it item) String() string {
	name := fmt.Sprintf("q=%d level %s", it.level.Field().Q(), it.level)
	if it.prime != nil {
		name += " mod " + it.level.Ring().Format(it.prime.Modulus())
	}
	return name
}

// checker is seeded afresh, so that no table can be made to suit it.
func (it item) checker(ctx context.Context) *check.Checker {
	if it.prime == nil {
		return check.New(it.level, rand.Uint64())
	}
	return check.NewReduction(ctx, it.level, it.prime, rand.Uint64())
}

// piece is one chunk, ready for the stages that must see chunks in order.
type piece struct {
	span
	text  []byte
	batch store.Batch
}

// span is the ends of a run of coefficients in table order.
type span struct {
	first, last [2]int
	height      int64
	used        bool
}

// extend appends next, which must come later in table order.
func (s *span) extend(next span) error {
	switch {
	case !next.used:
	case !s.used:
		*s = next
	case next.first[0] > s.last[0] || next.first[0] == s.last[0] && next.first[1] <= s.last[1]:
		return failed(fmt.Errorf("coefficient [%d,%d] is repeated or out of order", next.first[0], next.first[1]))
	default:
		s.last, s.height = next.last, max(s.height, next.height)
	}
	return nil
}

// scanner is one goroutine's part of a scan.
type scanner struct {
	part      *check.Part
	formatter *poly.Formatter
}

// scan reads src once, on all threads. It checks it and returns its digest and the
// names of the checks. If write is set, that gets the encoded rows in order, before
// it is known whether they pass.
func scan(ctx context.Context, it item, src modpoly.Source, m means, write func(*store.Batch) error) (store.Record, error) {
	checker, hash, whole := it.checker(ctx), sha256.New(), span{}
	if err := ctx.Err(); err != nil {
		return store.Record{}, err
	}
	scanners := make([]scanner, min(m.jobs, max(src.Chunks(), 1)))
	parts := make([]*check.Part, len(scanners))
	for k := range scanners {
		parts[k] = checker.NewPart()
		scanners[k] = scanner{parts[k], it.level.Ring().NewFormatter()}
	}
	stages := []func(*piece) error{func(p *piece) error {
		hash.Write(p.text)
		m.advance(1 / float64(src.Chunks()))
		return whole.extend(p.span)
	}}
	if write != nil {
		stages = append(stages, func(p *piece) error { return write(&p.batch) })
	}
	err := parallel.Ordered(ctx, m.jobs, src.Chunks(), func(ctx context.Context, worker, n int, p *piece) error {
		p.span, p.text = span{}, p.text[:0]
		p.batch.Reset(it.level.Field())
		return src.Chunk(ctx, n, func(c modpoly.Coefficient) error {
			if err := scanners[worker].take(p, c); err != nil || write == nil {
				return err
			}
			return p.batch.Add(c)
		})
	}, stages...)
	if err == nil {
		err = failed(checker.Finish(parts...))
	}
	record := store.Record{Digest: hex.EncodeToString(hash.Sum(nil)), Checks: checker.Names()}
	if err == nil && it.prime == nil {
		err = checkCatalogue(it.level, whole.height, record.Digest)
	}
	return record, err
}

func (s scanner) take(p *piece, c modpoly.Coefficient) error {
	if err := s.part.Add(c); err != nil {
		return failed(err)
	}
	place := [2]int{c.I, c.J}
	if err := p.extend(span{place, place, c.Value.Deg(), true}); err != nil {
		return err
	}
	p.text = machine.Reserve(p.text, s.formatter.Room(c.Value))
	p.text = strconv.AppendInt(append(p.text, '['), int64(c.I), 10)
	p.text = strconv.AppendInt(append(p.text, ','), int64(c.J), 10)
	p.text = append(s.formatter.Append(append(p.text, "] "...), c.Value), '\n')
	return nil
}

// save checks src and stores it. It reports false if the same was already there.
func (e *Engine) save(ctx context.Context, it item, src modpoly.Source, m means, algorithm Algorithm, replace bool) (bool, error) {
	w := e.db.NewWriter()
	defer w.Abort()
	write, finish := func(b *store.Batch) error { return w.Write(ctx, b) }, func() error { return nil }
	if m.jobs > 1 {
		queue := w.NewQueue(ctx)
		write, finish = queue.Write, queue.Close
	}
	record, err := scan(ctx, it, src, m, write)
	if err = cmp.Or(err, finish()); err != nil {
		return false, err
	}
	record.Algorithm, record.Replace = string(algorithm), replace
	if it.prime == nil {
		return w.CommitTable(ctx, it.level, record)
	}
	return w.CommitReduction(ctx, it.level, it.prime, record)
}

// lookUp finds an item in the database.
func (e *Engine) lookUp(ctx context.Context, it item) (store.Contents, bool, error) {
	if it.prime == nil {
		table, found, err := e.db.Table(ctx, it.level)
		return table.Contents, found, err
	}
	reduction, found, err := e.db.Reduction(ctx, it.level, it.prime)
	return reduction.Contents, found, err
}

// StoreTable checks a table from elsewhere and stores it. It reports false if the
// same was already there. A failed check is a *CheckError, and another stored
// digest is store.ErrConflict.
func (e *Engine) StoreTable(ctx context.Context, level modpoly.Level, src modpoly.Source, algorithm string) (bool, error) {
	return e.admit(ctx, item{level: level}, src, Algorithm(algorithm))
}

// StoreReduction is StoreTable for a table modulo a prime.
func (e *Engine) StoreReduction(ctx context.Context, level modpoly.Level, prime *residue.Field, src modpoly.Source) (bool, error) {
	return e.admit(ctx, item{level, prime}, src, reduction)
}

func (e *Engine) admit(ctx context.Context, it item, src modpoly.Source, algorithm Algorithm) (stored bool, err error) {
	old, found, err := e.lookUp(ctx, it)
	if err != nil {
		return false, err
	}
	err = e.alone(it.String(), 0, func(m means) error {
		if !found {
			stored, err = e.save(ctx, it, src, m, algorithm, false)
			return err
		}
		record, err := scan(ctx, it, src, m, nil)
		if err == nil && record.Digest != old.Digest {
			err = fmt.Errorf("%w: %s is already stored with the digest %s, not %s; run 'dmpdb verify'", store.ErrConflict, it, old.Digest, record.Digest)
		}
		return err
	})
	return stored, err
}
