package gen

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"dmpdb/internal/machine"
)

// announceSeconds is the length of a sweep that begins by giving its estimates.
const announceSeconds = 5

// Generate carries out a plan, and returns what it stored. Another writer may
// have stored some of it first.
func (e *Engine) Generate(ctx context.Context, plan *Plan) (Counts, error) {
	if e.db.ReadOnly() && len(plan.Steps) > 0 {
		return Counts{}, fmt.Errorf("the database %s is read-only", e.path)
	}
	e.removeStaleCheckpoints(ctx)
	return e.runSteps(ctx, plan)
}

// runSteps starts the steps in order, each as soon as its threads and memory are
// free. With several threads there is one to spare, so that a small step can fill
// the time that another spends on set-up or waiting for the disk.
func (e *Engine) runSteps(ctx context.Context, plan *Plan) (Counts, error) {
	seconds := 0.0
	for _, s := range plan.Steps {
		seconds += s.Seconds
	}
	total := plan.Total()
	if total.Seconds > announceSeconds {
		e.Notef("%s to do: about %s, %s of memory and %s of disk", plural(int64(len(plan.Steps)), "step"),
			machine.FormatSeconds(total.Seconds), machine.FormatBytes(total.Memory), machine.FormatBytes(total.Size))
	}
	task := e.Begin("", total.Seconds)
	defer task.End()

	// Records lie outside the heap, which is then so small that the collector would stop
	// all threads every few milliseconds. This is never touched, and only raises its goal.
	defer runtime.KeepAlive(make([]byte, ballastBytes))

	budget := int64(min(max(e.budget(), 1), 1<<60))
	threads, memory := semaphore.NewWeighted(int64(e.Jobs()+min(e.Jobs()-1, 1))), semaphore.NewWeighted(budget)
	done := map[*Step]chan struct{}{}
	var counts Counts
	var counting sync.Mutex
	group, stepCtx := errgroup.WithContext(ctx)
	for _, s := range plan.Steps {
		jobs, bytes := min(s.jobs, e.Jobs()), int64(min(s.Memory, float64(budget)))
		if needed := done[s.after]; needed != nil {
			select {
			case <-needed:
			case <-stepCtx.Done():
			}
		}
		if threads.Acquire(stepCtx, int64(jobs)) != nil || memory.Acquire(stepCtx, bytes) != nil {
			break
		}
		finished := make(chan struct{})
		done[s] = finished
		task.SetLabel(s.String())
		group.Go(func() error {
			stored, err := e.runStep(stepCtx, s, means{jobs, meter{task, s.Seconds / seconds}})
			counting.Lock()
			counts.add(s.Kind, stored)
			counting.Unlock()
			if err == nil { // After an error nothing more may start.
				close(finished)
				threads.Release(int64(jobs))
				memory.Release(bytes)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return counts, err
	}
	return counts, ctx.Err()
}

// runStep returns how many items it stored.
func (e *Engine) runStep(ctx context.Context, s *Step, m means) (count int64, err error) {
	start := time.Now()
	var stored bool
	switch s.Kind {
	case KindReductions:
		count, err = e.reduceAll(ctx, s.Level, s.primes, s.Count, m)
	case KindExpansion:
		stored, err = e.expand(ctx, s.Ring, s.Precision, false)
		m.advance(1)
	case KindResidues:
		count, err = e.storeResidues(ctx, s, m)
	case KindGraph:
		stored, err = e.deriveStep(ctx, s, m)
	case KindTable:
		var found bool
		if _, found, err = e.db.Table(ctx, s.Level); found {
			m.skip(1)
		} else if err == nil {
			stored, err = e.computeAndSave(ctx, s.Level, s.recipe, m, false)
		}
	}
	if stored {
		count = 1
	}
	if err == nil && count > 0 {
		e.Notef("stored %s in %s", s, machine.FormatSeconds(time.Since(start).Seconds()))
	}
	return count, err
}
