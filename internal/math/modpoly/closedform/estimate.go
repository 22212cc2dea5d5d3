package closedform

import (
	"math"

	"dmpdb/internal/math/modpoly"
)

// Cost is a rough forecast for one table.
type Cost struct {
	Coefficients int
	// Terms counts the terms of the sparse table of T, and Digits the digits of
	// the dense table of T + c. The other is zero.
	Terms, Digits int64
	// Seconds is the CPU time to produce the table, without checks or storing.
	Seconds float64
	// WorkerBytes is the memory that one goroutine needs.
	WorkerBytes int64
}

// Estimate returns the cost of New and all its chunks, at once.
func Estimate(level modpoly.Level) (Cost, error) {
	if err := inReach(level); err != nil {
		return Cost{}, err
	}
	q, p, e := float64(level.Field().Q()), float64(level.Field().P()), float64(level.Field().Degree())
	coefficients := q*(q+1)/2 + 4
	cost := Cost{Coefficients: int(coefficients), WorkerBytes: int64(40 * q * q)}
	cost.Seconds = coefficients * q * q * (1e-9 + 1e-11*p)
	if !isShifted(level) {
		// By Lucas's theorem, each base-p digit of q thins the terms alike.
		cost.Terms = int64(q*q*q*q/11*math.Pow(0.5, e-1) + 4*q*q)
		return cost, nil
	}
	digits := coefficients * q * q * (q + 1) / 3
	cost.Digits = int64(digits)
	cost.Seconds += digits * (1.5e-9 + 1.5e-10*e*(p-1))
	cost.WorkerBytes += 8 * level.HeightBound()
	return cost, nil
}
