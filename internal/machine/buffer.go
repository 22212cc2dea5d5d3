package machine

// hugePage is the size of a huge page on amd64.
const hugePage = 2 << 20

// Reserve returns buffer with room for n more bytes. A fresh page costs more than
// filling it, above all in a virtual machine. So the buffer grows fourfold until
// it holds a huge page and twofold after that, where append would copy it at every quarter.
func Reserve(buffer []byte, n int) []byte {
	need := len(buffer) + n
	if need <= cap(buffer) {
		return buffer
	}
	size := max(need, 2*cap(buffer), min(4*cap(buffer), 2*hugePage))
	grown := make([]byte, size)
	if size >= hugePage {
		preferHugePages(grown)
	}
	return grown[:copy(grown, buffer)]
}
