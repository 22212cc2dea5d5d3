// Package diffop finds the level of a polynomial f over F_p, and a differential
// operator δ with δ(1/f) = 1/f^p, after Boix, De Stefani and Vanzo, "An algorithm
// for constructing certain differential operators in positive characteristic".
//
// Write I_e for the ideal of p^e-th roots of f^(p^e−1). Then I_0 is the whole
// ring, I_e = I_1(f^(p−1)·I_(e−1)), and the level is the first e with
// I_e = I_(e−1). Nothing here expands f^(p^e−1) for e > 1: the level needs
// f^(p−1), and the operator f^(p^(e−1)−1).
//
// No operator leaves Chain.Operator without having been applied to 1/f.
package diffop
