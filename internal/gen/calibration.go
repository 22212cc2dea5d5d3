package gen

// What the estimates of a sweep rest on, besides those of the methods themselves.
// Times are CPU seconds on one core with AVX2 and the SHA extensions.
const (
	// filled is the part of the proven degree bounds that a table's digits take up.
	filled = 0.9

	// To check, encode and insert: for each digit of a dense coefficient, each term
	// of a sparse one, each row, and each table or reduction.
	digitSeconds = 1.0e-9
	termSeconds  = 60e-9
	rowSeconds   = 6e-6
	itemSeconds  = 4e-3
	// textSeconds is to write and hash one byte of table text.
	textSeconds = 1.1e-9
	// For each digit of a stored table: to transport it, and to take it modulo one batch of primes.
	transportSeconds = 2.0e-9
	reduceSeconds    = 1.0e-9

	// Bytes in the database: for each byte of packed digits, and beyond that for
	// each term of a sparse coefficient, each row, and each table or reduction.
	pageOverhead = 1.08
	termBytes    = 1
	rowBytes     = 24
	itemBytes    = 200

	// logBytes is how far the write-ahead log grows.
	logBytes = 64 << 20

	// baseMemory is the program and SQLite's caches.
	baseMemory = 48 << 20
	// ballastBytes is the part of that which garbage may take between collections.
	ballastBytes = 12 << 20
	// queueBytes is the most that encoded rows take on their way to the database.
	queueBytes = 24 << 20
	// chunkRows and chunkDigits are the most that a Source of this program puts in a chunk.
	chunkRows   = 64
	chunkDigits = 4 << 20
	// leastSlabs and mostSlabs bound the memory for reading spilled records.
	leastSlabs = 8 << 20
	mostSlabs  = 256 << 20

	// batchDigits and batchBytes bound a table modulo the product of a batch of primes:
	// each coefficient, and all together.
	batchDigits = 128
	batchBytes  = 64 << 20

	// startSeconds is to start the program, and to open and close the database.
	startSeconds = 0.05
	// threadSeconds is the least work that is worth another thread.
	threadSeconds = 0.02
	// smallSeconds is the time below which steps need not run in order of cost.
	smallSeconds = 0.5
	// locateSeconds is the most that verify spends on computing an item again to name its bad rows.
	locateSeconds = 10
)
