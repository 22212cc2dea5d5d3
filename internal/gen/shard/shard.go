// Package shard divides a sweep between machines that do not talk to each other.
//
// Each machine works out the whole division and takes its own part, so all must
// reach the same one. The division therefore depends on the grid and the number
// of shards alone, and its arithmetic is in integers.
package shard

import (
	"fmt"
	"strconv"
	"strings"

	"dmpdb/internal/usage"
)

// MaxCount is the most shards that a run can have.
const MaxCount = 10_000

// Part is shard Number of Count, from 1.
type Part struct{ Number, Count int }

func (p Part) String() string { return fmt.Sprintf("%d/%d", p.Number, p.Count) }

// Valid reports whether the part can be one of a run's.
func (p Part) Valid() bool { return 1 <= p.Number && p.Number <= p.Count && p.Count <= MaxCount }

// Parse reads a value of --shard.
func Parse(text string) (Part, error) {
	left, right, _ := strings.Cut(text, "/")
	number, badNumber := strconv.Atoi(strings.TrimSpace(left))
	count, badCount := strconv.Atoi(strings.TrimSpace(right))
	if p := (Part{number, count}); badNumber == nil && badCount == nil && p.Valid() {
		return p, nil
	}
	return Part{}, usage.Errorf("--shard must be I/N with 1 <= I <= N <= %d, such as 2/4, not %.40q", MaxCount, text)
}

// Ranges writes ascending numbers as Slurm does: 1-3,7.
func Ranges(numbers []int) string {
	var runs []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += "-" + strconv.Itoa(numbers[last])
		}
		runs, first = append(runs, run), last+1
	}
	return strings.Join(runs, ",")
}
