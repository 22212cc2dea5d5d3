package gen

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"

	"dmpdb/internal/machine"
	"dmpdb/internal/usage"
)

// budget is the memory that steps have between them.
func (e *Engine) budget() float64 { return e.options.Memory - baseMemory }

// fitMemory refuses a peak that is past the cap.
func (e *Engine) fitMemory(what string, memory float64) error {
	if e.options.Force || memory <= e.budget() {
		return nil
	}
	return usage.Errorf("%s needs about %s of memory, and the cap is %s; --memory raises the cap, and --force overrides this check",
		what, machine.FormatBytes(memory+baseMemory), machine.FormatBytes(e.options.Memory))
}

// fitDisk refuses growth that the disk cannot hold. Reusable is the space that an
// interrupted run may have left taken.
func (e *Engine) fitDisk(what string, size, reusable float64) error {
	return e.fitDiskAs(what+" needs about", size, reusable)
}

func (e *Engine) fitDiskAs(claim string, size, reusable float64) error {
	free := machine.FreeDisk(filepath.Dir(e.realPath()))
	if e.options.Force || size <= free+reusable {
		return nil
	}
	return usage.Errorf("%s %s of disk, and %s is free for %s; --force overrides this check",
		claim, machine.FormatBytes(size), machine.FormatBytes(free), e.path)
}

// refusal joins an estimate that does not fit with a hard limit, either of which
// may be nil, so that --force is not offered where it would only meet the limit.
func refusal(misfit, limit error) error {
	if misfit == nil || limit == nil {
		return cmp.Or(misfit, limit)
	}
	return fmt.Errorf("%w, but no flag lifts the next: %w", misfit, limit)
}

// fit refuses a single item that does not fit. Scratch is disk space that it needs for a while.
func (e *Engine) fit(what string, cost Cost, scratch float64) error {
	if e.db.ReadOnly() {
		return e.fitMemory(what, cost.Memory+cost.Size)
	}
	if err := e.fitDisk(what, diskNeed(cost.Size, scratch), e.resumableBytes()); err != nil {
		return err
	}
	return e.fitMemory(what, cost.Memory)
}

// diskNeed adds the write-ahead log to a growth of the database.
func diskNeed(size, scratch float64) float64 { return size + min(size, logBytes) + scratch }

// realPath follows links, since side files go beside the file itself.
func (e *Engine) realPath() string {
	if path, err := filepath.EvalSymlinks(e.path); err == nil {
		return path
	}
	return e.path
}

func fileSize(path string) float64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return float64(info.Size())
}

// accountOffHeap tells the garbage collector what is left of the cap after a
// change in the memory that it does not see.
func (e *Engine) accountOffHeap(change int64) {
	left := e.options.Memory - baseMemory/2 - float64(e.offHeap.Add(change))
	if !math.IsInf(left, 1) {
		debug.SetMemoryLimit(int64(min(max(left, baseMemory), 1<<60)))
	}
}
