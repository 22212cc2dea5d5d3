// Package usage marks the errors that the user's input causes. They end the
// program with status 2, and every other error with status 1.
package usage

import (
	"errors"
	"fmt"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Errorf is fmt.Errorf for bad input, or input past a stated limit.
func Errorf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// Is reports whether err, or an error that it wraps, came from Errorf.
func Is(err error) bool {
	return errors.As(err, new(inputError))
}
