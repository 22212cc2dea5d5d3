package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOrderedKeepsOrderWithinItsWindow(t *testing.T) {
	for _, jobs := range []int{1, 2, 7} {
		for _, count := range []int{0, 1, 500} {
			var first, second, want []int
			var buffers sync.Map
			require.NoError(t, Ordered(t.Context(), jobs, count, func(_ context.Context, _, n int, b *int) error {
				for range n * 7 % 5 {
					runtime.Gosched()
				}
				buffers.Store(b, true)
				*b = n
				return nil
			},
				func(b *int) error { first = append(first, *b); return nil },
				func(b *int) error { runtime.Gosched(); second = append(second, *b); return nil }))
			for n := range count {
				want = append(want, n)
			}
			assert.Equal(t, want, first)
			assert.Equal(t, want, second)
			held := 0
			buffers.Range(func(_, _ any) bool { held++; return true })
			assert.LessOrEqual(t, held, Window(jobs))
		}
	}
}

func TestOrderedReportsTheFirstError(t *testing.T) {
	for range 50 {
		err := Ordered(t.Context(), 4, 100, func(_ context.Context, _, n int, _ *int) error {
			if n == 40 {
				runtime.Gosched()
			}
			if n >= 40 {
				return fmt.Errorf("piece %d", n)
			}
			return nil
		})
		require.EqualError(t, err, "piece 40")
	}
	full := errors.New("full")
	nothing := func(context.Context, int, int, *int) error { return nil }
	require.ErrorIs(t, Ordered(t.Context(), 3, 100, nothing, func(*int) error { return full }), full)
	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, Ordered(ctx, 3, 100, nothing, func(*int) error { cancel(); return nil }), context.Canceled)
}

func TestEach(t *testing.T) {
	var sum atomic.Int64
	require.NoError(t, Each(t.Context(), 3, 101, func(_ context.Context, _, n int) error { sum.Add(int64(n)); return nil }))
	assert.EqualValues(t, 5050, sum.Load())
	stop := errors.New("stop")
	assert.ErrorIs(t, Each(t.Context(), 3, 1<<40, func(_ context.Context, _, n int) error {
		if n == 9 {
			return stop
		}
		return nil
	}), stop)
}
