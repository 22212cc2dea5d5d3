package gen

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dmpdb/internal/store"
)

// Report is the outcome of Verify.
type Report struct {
	Checked  int     `json:"checked"`
	Repaired int     `json:"repaired"`
	Bad      []Fault `json:"bad"`
}

// Fault is one bad item.
type Fault struct {
	Item     string `json:"item"`
	Cause    string `json:"cause"`
	Repaired bool   `json:"repaired"`
}

// verifiers run in order, so each can repair from what the earlier ones have found sound.
var verifiers = []func(context.Context, *verification) error{
	verifyFile,
	verifyTables,
	verifyReductions,
	verifyExpansions,
	verifyGraphs,
	verifyResidues,
}

// verification is one run of Verify. Only the verifier's own goroutine may call its methods.
type verification struct {
	*Engine
	grid    *Grid
	report  Report
	repairs []func(context.Context) error // for each of report.Bad
	// unsound says that the file's structure is damaged, so that a write could do more harm.
	unsound bool
}

func (v *verification) good() { v.report.Checked++ }

// bad records a fault, and how to repair it if that is possible.
func (v *verification) bad(name string, cause error, repair func(context.Context) error) {
	v.report.Checked++
	v.report.Bad = append(v.report.Bad, Fault{Item: name, Cause: cause.Error()})
	v.repairs = append(v.repairs, repair)
}

// isFault tells a bad item from a failure to look at it.
func isFault(err error) bool { return isCheckError(err) || errors.Is(err, store.ErrDamaged) }

// Verify checks again all that the grid admits, and with repair replaces what is bad.
func (e *Engine) Verify(ctx context.Context, grid *Grid, repair bool) (Report, error) {
	v := &verification{Engine: e, grid: grid, report: Report{Bad: []Fault{}}}
	if e.db == nil {
		return v.report, nil
	}
	for _, verifier := range verifiers {
		first := len(v.repairs)
		if err := verifier(ctx, v); isFault(err) {
			v.bad(e.path, err, nil)
		} else if err != nil {
			return v.report, err
		}
		for n := first; repair && !v.unsound && n < len(v.repairs); n++ {
			if v.repairs[n] == nil {
				continue
			}
			if err := v.repairs[n](ctx); ctx.Err() != nil {
				return v.report, ctx.Err()
			} else if err != nil {
				v.report.Bad[n].Cause += "; the repair failed: " + err.Error()
				continue
			}
			v.report.Bad[n].Repaired = true
			v.report.Repaired++
		}
	}
	return v.report, nil
}

func verifyFile(ctx context.Context, v *verification) error {
	problems, err := v.db.CheckIntegrity(ctx)
	if err != nil || len(problems) == 0 {
		return err
	}
	v.unsound = true
	v.bad(v.path, fmt.Errorf("the file itself is damaged (%s); restore a copy, or generate into a new file",
		strings.Join(strings.Fields(strings.Join(slices.Compact(problems[:min(len(problems), 3)]), "; ")), " ")), nil)
	return nil
}
