// Package notation reads what people type or paste: q, polynomials, elements
// of a residue field and skew polynomials.
//
// All readers share one parser, and evaluate its result in their own
// F_q-algebra. Every error is a usage error that quotes the text and names the
// cause. Text that has two plausible readings is refused. The limits on length,
// depth, exponents and work bound the time and memory that any text can take.
package notation
