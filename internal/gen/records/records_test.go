package records

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var sample = Header{Q: 3, Level: "T^2+1", Fingerprint: "abc", RecordSize: 1000, First: 2, End: 9}

func recordOf(prime int) []byte {
	record := make([]byte, sample.RecordSize)
	_, _ = rand.NewChaCha8([32]byte{byte(prime)}).Read(record)
	return record
}

func fill(t *testing.T, s *Set, primes []int) {
	var buffer []byte
	for _, prime := range primes {
		buffer = s.Buffer(prime, buffer)
		copy(buffer, recordOf(prime))
		require.NoError(t, s.Put(prime, buffer))
	}
}

func assertGathers(t *testing.T, s *Set) {
	rng := rand.New(rand.NewPCG(1, 2))
	for step := range 200 {
		// Mostly forwards, with steps back.
		offset := min(sample.RecordSize-1, step*5+rng.IntN(150))
		n := 1 + rng.IntN(min(90, sample.RecordSize-offset))
		var want []byte
		for prime := sample.First; prime < sample.End; prime++ {
			want = append(want, recordOf(prime)[offset:][:n]...)
		}
		got := make([]byte, len(want))
		require.NoError(t, s.Gather(got, offset, n))
		require.Equal(t, want, got)
	}
}

func TestGatherFromMemoryAndFromDisk(t *testing.T) {
	for _, slabBytes := range []int64{0, 1, 900, 1 << 20} {
		s, err := NewSet(t.Context(), sample, Options{SlabBytes: slabBytes})
		require.NoError(t, err)
		fill(t, s, s.Missing())
		assertGathers(t, s)
		require.NoError(t, s.Discard())
	}
}

func TestAShortRunWritesNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "records")
	s, err := NewSet(t.Context(), sample, Options{Path: path, Every: time.Hour})
	require.NoError(t, err)
	fill(t, s, s.Missing())
	require.NoError(t, s.Close())
	assert.NoFileExists(t, path)
}

func TestResumingKeepsOnlyIntactRecords(t *testing.T) {
	for _, slabBytes := range []int64{0, 900} {
		options := Options{Path: filepath.Join(t.TempDir(), "records"), Every: time.Millisecond}
		s, err := NewSet(t.Context(), sample, options)
		require.NoError(t, err)
		fill(t, s, []int{2, 4})
		require.Eventually(t, func() bool { _, err := os.Stat(options.Path); return err == nil }, time.Minute, time.Millisecond)
		fill(t, s, []int{5, 7, 8})
		require.NoError(t, s.Close())

		// One byte of prime 4 changes, and the write of prime 8 is cut short.
		saved, err := os.ReadFile(options.Path)
		require.NoError(t, err)
		saved[HeaderSize+2*1008+500] ^= 1
		require.NoError(t, os.WriteFile(options.Path, saved[:len(saved)-3], 0o666))

		options.SlabBytes = slabBytes
		s, err = NewSet(t.Context(), sample, options)
		require.NoError(t, err)
		assert.Equal(t, []int{3, 4, 6, 8}, s.Missing())
		fill(t, s, s.Missing())
		assertGathers(t, s)
		require.NoError(t, s.Discard())
		assert.NoFileExists(t, options.Path)
	}
}

func TestRecordsOfAnotherPlanAreNotTaken(t *testing.T) {
	path := filepath.Join(t.TempDir(), "records")
	f, err := Create(path, sample)
	require.NoError(t, err)
	require.NoError(t, f.Write(2, recordOf(2)))
	require.NoError(t, f.Close())

	f, err = Open(path)
	require.NoError(t, err)
	assert.Equal(t, sample, f.Header)
	f.Fingerprint = "abd"
	found, err := f.Read(2, make([]byte, sample.RecordSize))
	require.NoError(t, err)
	assert.False(t, found)
	require.NoError(t, f.Close())

	require.NoError(t, os.WriteFile(path, []byte("a letter"), 0o666))
	_, err = Open(path)
	assert.ErrorIs(t, err, ErrNotRecords)
}
