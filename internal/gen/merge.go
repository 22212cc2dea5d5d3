package gen

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dmpdb/internal/gen/shard"
	"dmpdb/internal/parallel"
	"dmpdb/internal/store"
)

// MergeResult is the outcome of Merge.
type MergeResult struct {
	Stored Counts `json:"stored"`
	// AlreadyStored counts the sources' items that the database or an earlier source had.
	AlreadyStored Counts `json:"already_stored"`
	// Runs are those that the sources have shards of.
	Runs []RunProgress `json:"runs"`
}

// RunProgress says which shards of a run a database lacks.
type RunProgress struct {
	Run        string `json:"run"`
	Shards     int    `json:"shards"`
	Missing    []int  `json:"missing"`
	Unfinished []int  `json:"unfinished"`
}

// Complete reports whether all the shards are in.
func (p RunProgress) Complete() bool { return len(p.Missing)+len(p.Unfinished) == 0 }

func (p RunProgress) String() string {
	var faults []string
	name := func(state string, numbers []int) {
		switch {
		case len(numbers) == 1:
			faults = append(faults, fmt.Sprintf("shard %d/%d is %s", numbers[0], p.Shards, state))
		case len(numbers) > 1:
			faults = append(faults, fmt.Sprintf("shards %s of %d are %s", shard.Ranges(numbers), p.Shards, state))
		}
	}
	name("missing", p.Missing)
	name("unfinished", p.Unfinished)
	if p.Complete() {
		return fmt.Sprintf("run %s: complete, with %s", p.Run, plural(int64(p.Shards), "shard"))
	}
	return fmt.Sprintf("run %s: %s", p.Run, strings.Join(faults, ", and "))
}

// Merge stores what CheckMerge found sound. For each run that then has all its
// shards, it generates what they left to it.
func (e *Engine) Merge(ctx context.Context, m *Merger) (MergeResult, error) {
	result := MergeResult{AlreadyStored: m.already, Runs: []RunProgress{}}
	if e.db.ReadOnly() {
		return result, fmt.Errorf("the database %s is read-only", e.path)
	}
	if err := m.storeSplits(ctx, e, &result); err != nil {
		return result, err
	}
	for _, source := range m.sources {
		if err := e.visit(ctx, source.path, func(from *Engine) error { return m.take(ctx, e, from.db, source, &result) }); err != nil {
			return result, err
		}
	}
	if err := m.completeRuns(ctx, e, &result); err != nil {
		return result, err
	}
	return result, e.removeSpentResidues(ctx)
}

// take stores the items that are to come from one source.
func (m *Merger) take(ctx context.Context, e *Engine, from *store.DB, source *mergeSource, result *MergeResult) error {
	seconds := 0.0
	for _, c := range source.wanted {
		seconds += c.seconds()
	}
	err := e.alone("copying from "+source.path, seconds, func(whole means) error {
		for _, c := range source.wanted {
			stored, err := e.copyItem(ctx, from, c, whole.part(c.seconds()/seconds))
			switch {
			case err != nil:
				return fmt.Errorf("%s: %w", c.item, err)
			case stored && c.prime == nil:
				result.Stored.Tables++
			case stored:
				result.Stored.Reductions++
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, q := range slices.Sorted(maps.Keys(m.longest)) {
		if j := m.longest[q]; j.source == source {
			stored, err := e.copyExpansion(ctx, from, j.JExpansion)
			if err != nil {
				return fmt.Errorf("%s: %w", j, err)
			} else if stored {
				result.Stored.JExpansions++
			}
		}
	}
	graphs, err := from.Graphs(ctx)
	if err != nil {
		return err
	}
	taken, err := e.TakeGraphs(ctx, from)
	result.Stored.Graphs += int64(taken)
	result.AlreadyStored.Graphs += int64(len(graphs) - taken)
	return err
}

// recordOf describes an item that Verify has just found to be as its index row says.
func recordOf(c store.Contents) store.Record {
	return store.Record{Digest: c.Digest, Algorithm: c.Algorithm, Checks: strings.Split(c.Checks, ",")}
}

// copyItem stores a verified table or reduction. The blobs' checksums guard this second reading.
func (e *Engine) copyItem(ctx context.Context, from *store.DB, c *candidate, m means) (bool, error) {
	src, err := from.Source(ctx, c.contents)
	if err != nil {
		return false, err
	}
	w := e.db.NewWriter()
	defer w.Abort()
	err = parallel.Ordered(ctx, m.jobs, src.Chunks(), func(ctx context.Context, _, n int, b *store.Batch) error {
		b.Reset(c.level.Field())
		return src.Chunk(ctx, n, b.Add)
	}, func(b *store.Batch) error {
		m.advance(1 / float64(src.Chunks()))
		return w.Write(ctx, b)
	})
	switch {
	case err != nil:
		return false, err
	case c.prime == nil:
		return w.CommitTable(ctx, c.level, recordOf(c.contents))
	}
	return w.CommitReduction(ctx, c.level, c.prime, recordOf(c.contents))
}

func (e *Engine) copyExpansion(ctx context.Context, from *store.DB, j store.JExpansion) (bool, error) {
	ring, err := RingOf(j.Q)
	if err != nil {
		return false, err
	}
	series, err := from.Series(ctx, j)
	if err != nil {
		return false, err
	}
	return e.db.PutJExpansion(ctx, ring.Field(), series, recordOf(j.Contents))
}

// completeRuns records the sources' shards, now that their contents are in.
func (m *Merger) completeRuns(ctx context.Context, e *Engine, result *MergeResult) error {
	held, err := e.db.Shards(ctx)
	if err != nil {
		return err
	}
	if news := slices.DeleteFunc(slices.Clone(m.shards), func(s store.Shard) bool { return slices.Contains(held, s) }); len(news) > 0 {
		if err := e.db.PutShards(ctx, news...); err != nil {
			return err
		}
	}
	var requests []Request
	for _, run := range slices.Sorted(maps.Keys(m.requests)) {
		progress := progressOf(run, slices.Concat(held, m.shards))
		if result.Runs = append(result.Runs, progress); progress.Complete() {
			requests = append(requests, m.requests[run]...)
		}
	}
	plan, err := e.Plan(ctx, requests, false)
	if err != nil {
		return fmt.Errorf("the shards are merged, but what they leave to do is refused: %w", err)
	}
	stored, err := e.Generate(ctx, plan)
	result.Stored.add(KindTable, stored.Tables)
	result.Stored.add(KindReductions, stored.Reductions)
	result.Stored.add(KindExpansion, stored.JExpansions)
	result.Stored.add(KindGraph, stored.Graphs)
	return err
}

func progressOf(run string, shards []store.Shard) RunProgress {
	p, finished := RunProgress{Run: run, Missing: []int{}, Unfinished: []int{}}, map[int]bool{}
	for _, s := range shards {
		if s.Run == run {
			p.Shards, finished[s.Number] = s.Count, finished[s.Number] || s.Finished
		}
	}
	for number := 1; number <= p.Shards; number++ {
		if done, seen := finished[number]; !seen {
			p.Missing = append(p.Missing, number)
		} else if !done {
			p.Unfinished = append(p.Unfinished, number)
		}
	}
	return p
}
