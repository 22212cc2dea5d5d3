// Package gen decides what to compute, computes it, and takes it through the
// checks into the store.
//
// A Grid names fields, levels and primes. A Plan is the steps that the database
// lacks for some grids, each with a Cost. An Engine runs plans, and gets or
// computes single items for the other commands.
//
// Every value reaches the store through scan.go or expansion.go, so none is stored
// unchecked. Nothing on disk depends on a clean exit: the store publishes an item
// in one transaction, and a checkpoint is valid however its last write ended.
package gen
