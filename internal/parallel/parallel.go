// Package parallel spreads numbered pieces of work over a fixed number of
// goroutines. Each function returns only once all its goroutines have stopped.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each calls do for every n below count, starting them in order, and stops at the
// first error. Calls with one value of worker, which is below jobs, never overlap.
func Each(ctx context.Context, jobs, count int, do func(ctx context.Context, worker, n int) error) error {
	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for worker := range min(max(jobs, 1), count) {
		group.Go(func() error {
			for n := int(next.Add(1)) - 1; n < count; n = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := do(ctx, worker, n); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// Window returns the most buffers that Ordered holds.
func Window(jobs int) int { return jobs + 2 }

// Ordered fills a buffer for every n below count, concurrently, and passes the
// buffers to each consumer in order of n. Consumers run alongside one another and
// must only read. Buffers are reused, so produce must reset the one that it gets.
// The error returned is the one that a serial run would have met first, among
// those of produce, or else a consumer's.
//
// The same goroutines produce and consume. That keeps exactly jobs threads busy,
// and a buffer is usually consumed while it is still in its producer's cache.
func Ordered[B any](ctx context.Context, jobs, count int,
	produce func(ctx context.Context, worker, n int, buffer *B) error, consumers ...func(*B) error,
) error {
	jobs = min(max(jobs, 1), max(count, 1))
	p := &pipeline[B]{
		count: count, produce: produce, consumers: consumers,
		slots:    make([]slot[B], Window(jobs)),
		consumed: make([]int, len(consumers)), busy: make([]bool, len(consumers)),
	}
	p.changed.L = &p.mutex
	var workers sync.WaitGroup
	for worker := 1; worker < jobs; worker++ {
		workers.Go(func() { p.work(ctx, worker) })
	}
	p.work(ctx, 0)
	workers.Wait()
	return p.err
}

// slot holds piece n, modulo the window, from when it is produced until all have consumed it.
type slot[B any] struct {
	buffer  *B
	readers int
}

type pipeline[B any] struct {
	count     int
	produce   func(context.Context, int, int, *B) error
	consumers []func(*B) error

	mutex            sync.Mutex
	changed          sync.Cond
	slots            []slot[B]
	free             []*B
	started, retired int
	consumed         []int
	busy             []bool
	err              error
	failedAt         int
}

func (p *pipeline[B]) work(ctx context.Context, worker int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for p.err == nil && p.retired < p.count {
		if k := p.readyConsumer(); k >= 0 {
			p.consume(k)
		} else if p.started < min(p.count, p.retired+len(p.slots)) {
			p.fill(ctx, worker)
		} else {
			p.changed.Wait()
			continue
		}
		p.changed.Broadcast()
	}
}

func (p *pipeline[B]) readyConsumer() int {
	for k, n := range p.consumed {
		if !p.busy[k] && n < p.started && p.slots[n%len(p.slots)].buffer != nil {
			return k
		}
	}
	return -1
}

func (p *pipeline[B]) fill(ctx context.Context, worker int) {
	n := p.started
	p.started++
	var buffer *B
	if last := len(p.free) - 1; last >= 0 {
		buffer, p.free = p.free[last], p.free[:last]
	} else {
		buffer = new(B)
	}
	p.mutex.Unlock()
	err := ctx.Err()
	if err == nil {
		err = p.produce(ctx, worker, n, buffer)
	}
	p.mutex.Lock()
	p.slots[n%len(p.slots)] = slot[B]{buffer, len(p.consumers)}
	p.settle(n, err)
}

func (p *pipeline[B]) consume(k int) {
	n := p.consumed[k]
	s := &p.slots[n%len(p.slots)]
	p.busy[k] = true
	p.mutex.Unlock()
	err := p.consumers[k](s.buffer)
	p.mutex.Lock()
	p.busy[k] = false
	p.consumed[k]++
	s.readers--
	p.settle(n, err)
}

// settle records the outcome of a step on piece n, and frees what no one needs any more.
func (p *pipeline[B]) settle(n int, err error) {
	if err != nil && (p.err == nil || n < p.failedAt) {
		p.err, p.failedAt = err, n
	}
	for s := &p.slots[p.retired%len(p.slots)]; s.buffer != nil && s.readers == 0; s = &p.slots[p.retired%len(p.slots)] {
		p.free, s.buffer = append(p.free, s.buffer), nil
		p.retired++
	}
}
