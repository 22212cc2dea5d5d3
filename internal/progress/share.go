package progress

// Share is a fraction of a Task that is measured in bytes, of which only an
// estimate is known. It is for one goroutine at a time.
type Share struct {
	task          *Task
	left, perByte float64
}

// Share returns a fraction of the Task that is expected to take so many bytes.
func (t *Task) Share(fraction, bytes float64) *Share {
	return &Share{t, fraction, fraction / max(bytes, 1)}
}

// Add counts bytes as done. Past the estimate, it does nothing.
func (s *Share) Add(bytes float64) { s.advance(min(s.left, bytes*s.perByte)) }

// Write counts the bytes of p as done.
func (s *Share) Write(p []byte) (int, error) {
	s.Add(float64(len(p)))
	return len(p), nil
}

// Finish counts what is left of the share as done.
func (s *Share) Finish() { s.advance(s.left) }

func (s *Share) advance(fraction float64) {
	s.left -= fraction
	s.task.Advance(fraction)
}
