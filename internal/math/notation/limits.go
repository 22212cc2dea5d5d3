package notation

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"dmpdb/internal/usage"
)

const (
	// MaxDegree bounds the degree in T of a polynomial and of each of its parts.
	MaxDegree = 1 << 16

	maxLength   = 1 << 20
	maxDepth    = 200
	maxExponent = 1<<31 - 1
	maxWork     = 1 << 28
	// stepWork is the cost of an operation on the smallest operands.
	stepWork = 128
)

// budget counts the work that one text causes. A unit is about a nanosecond.
// The zero value is a full budget.
type budget struct{ spent int64 }

// spend charges one operation, before it is done.
func (b *budget) spend(units int64) error {
	b.spent += min(units, maxWork) + stepWork
	if b.spent > maxWork {
		return errors.New("it takes too much work to expand; use smaller powers or fewer factors")
	}
	return nil
}

// productWork is what to spend on a product of dense polynomials with m and n
// coefficients.
func productWork(m, n int) int64 {
	return int64(m)*int64(n)/8 + int64(m+n)
}

func unreadable(text string, cause error) error {
	return usage.Errorf("cannot read %s: %w", quote(text), cause)
}

// quote keeps a message to one short line, whatever the text.
func quote(text string) string {
	const shown = 60
	if utf8.RuneCountInString(text) > shown {
		return fmt.Sprintf("%.*q...", shown, text)
	}
	return fmt.Sprintf("%q", text)
}
