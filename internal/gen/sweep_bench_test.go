package gen

import "testing"

// benchmarkSweep times the second selection in a database that holds the first.
func benchmarkSweep(b *testing.B, before, timed Selection) {
	for b.Loop() {
		b.StopTimer()
		e := newEngine(b, Options{})
		if before.Q != nil {
			sweepOf(b, e, before)
		}
		b.StartTimer()
		sweepOf(b, e, timed)
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, row := range [][2]string{
		{"2", "T^8+T^4+T^3+T+1"}, {"4", "T^3+T+1"}, {"3", "T^5+2*T+1"}, {"5", "T^3+T+1"}, {"9", "T^2+a"}, {"11", "T^2+1"}, {"97", "T"},
	} {
		b.Run("q="+row[0], func(b *testing.B) { benchmarkSweep(b, Selection{}, named(row[0], row[1])) })
	}
}

func BenchmarkTransport(b *testing.B) {
	benchmarkSweep(b, named("5", "T^3+T+1"), named("5", "(2*T+1)^3+(2*T+1)+1"))
}

func BenchmarkReductions(b *testing.B) {
	timed := named("5", "T^3+T+1")
	timed.PrimeDeg = []string{"1..2"}
	benchmarkSweep(b, named("5", "T^3+T+1"), timed)
}
