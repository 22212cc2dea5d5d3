package store

import (
	"context"
	"math/rand/v2"
	"time"
)

// patience is how long a lock is waited for in silence.
const patience = 5 * time.Second

type waitNoticeKey struct{}

// WithWaitNotice returns a context under which each long wait for another
// program's lock calls notice once.
func WithWaitNotice(ctx context.Context, notice func()) context.Context {
	return context.WithValue(ctx, waitNoticeKey{}, notice)
}

// whenFree repeats attempt for as long as another connection's lock stops it.
func whenFree(ctx context.Context, attempt func() error) error {
	start, told := time.Now(), false
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := attempt(); !isBusy(err) {
			return err
		}
		if notice, ok := ctx.Value(waitNoticeKey{}).(func()); ok && !told && time.Since(start) > patience {
			notice()
			told = true
		}
		pause()
	}
}

// pause sleeps briefly, and unevenly so that rivals fall out of step.
func pause() { time.Sleep(time.Millisecond + rand.N(10*time.Millisecond)) }
