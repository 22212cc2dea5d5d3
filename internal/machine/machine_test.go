package machine

import (
	"math"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"dmpdb/internal/usage"
)

func TestMemoryHeedsControlGroups(t *testing.T) {
	for want, files := range map[float64]map[string]string{
		math.Inf(1): {},
		2048000:     {"proc/meminfo": "MemTotal:     2000 kB\nMemFree: 1 kB\n"},
		5000: {
			"proc/meminfo": "MemTotal: 2000 kB\n", "proc/self/cgroup": "0::/job/step\n",
			"sys/fs/cgroup/job/memory.max": "5000\n", "sys/fs/cgroup/job/step/memory.max": "max\n",
		},
		7000: {"proc/self/cgroup": "3:cpu:/\n4:memory:/job\n", "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "7000\n"},
	} {
		tree, root := fstest.MapFS{}, t.TempDir()
		for name, text := range files {
			tree[name] = &fstest.MapFile{Data: []byte(text)}
		}
		require.NoError(t, os.CopyFS(root, tree))
		assert.Equal(t, want, memoryUnder(root))
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]float64{"8GiB": 8 << 30, "8g": 8 << 30, "1.5 Mi": 3 << 19, "500MB": 5e8} {
		got, err := ParseBytes(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "8", "-1G", "0G", "8 gigs", "1,5G"} {
		_, err := ParseBytes(text)
		assert.True(t, usage.Is(err), text)
	}
	for n, want := range map[float64]string{0: "0 B", 1536: "1.5 KiB", 8 << 30: "8 GiB", 3e40: "3e+40 bytes"} {
		assert.Equal(t, want, FormatBytes(n))
	}
	for s, want := range map[float64]string{0.0123: "12 ms", 2.34: "2.3 s", 900: "15 min", 864000: "10 days"} {
		assert.Equal(t, want, FormatSeconds(s))
	}
}
