//go:build !long

package store

// kills is the number of times that a sweep is killed.
const kills = 8

// shapes are q, ψ and the height of tables whose size is tested: the smallest
// blobs that a table over 10 MB has, and blobs of about half a page and a page.
var shapes = [][3]int{{2, 120, 2700}, {7, 40, 14000}, {17, 20, 20000}}
