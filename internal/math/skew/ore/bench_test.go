package ore

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"dmpdb/internal/math/skew"
	"dmpdb/internal/math/skew/skewtest"
)

// benchOperations return their results in the text of testdata/sage_times.py.
var benchOperations = []struct {
	name string
	run  func(b *testing.B, r *skew.Ring, f skew.Poly) any
}{
	{"norm", func(b *testing.B, r *skew.Ring, f skew.Poly) any {
		norm, err := Norm(background, r, f)
		require.NoError(b, err)
		return norm
	}},
	{"factor", func(b *testing.B, r *skew.Ring, f skew.Poly) any {
		factors, err := Factor(background, r, f)
		require.NoError(b, err)
		var degrees []int
		for _, factor := range factors {
			degrees = append(degrees, factor.Deg())
		}
		slices.Sort(degrees)
		return degrees
	}},
	{"count", func(b *testing.B, r *skew.Ring, f skew.Poly) any { return count(b, analyze(b, r, f)) }},
}

// eachBenchInput gives random polynomials, and products g·c·g with c central,
// whose norms have repeated primes with one Jordan block and with many.
func eachBenchInput(b *testing.B, visit func(name string, r *skew.Ring, f skew.Poly)) {
	for _, field := range []struct {
		q     int
		prime string
	}{{2, "T^8+T^4+T^3+T^2+1"}, {5, "T^3+3*T+3"}, {7, "T^10+T^6+T^5+4*T^4+T^3+2*T^2+3*T+3"}} {
		r, rng := skewtest.Ring(b, field.q, field.prime), rand.New(rand.NewPCG(1, 1))
		d := r.Field().Degree()
		for _, degree := range []int{20, 50, 100, 200} {
			visit(fmt.Sprintf("%d^%d/random/%d", field.q, d, degree), r, skewtest.Random(r, rng, degree))
		}
		for _, degree := range []int{20, 200} {
			k := degree / 2 / d
			k += (degree - k*d) % 2
			g := skewtest.Random(r, rng, (degree-k*d)/2)
			c := r.Central(analyze(b, r, skewtest.Random(r, rng, k)).Norm)
			visit(fmt.Sprintf("%d^%d/repeated/%d", field.q, d, degree), r, skewtest.Product(r, g, c, g))
		}
	}
}

func BenchmarkOperations(b *testing.B) {
	eachBenchInput(b, func(name string, r *skew.Ring, f skew.Poly) {
		for _, operation := range benchOperations {
			b.Run(name+"/"+operation.name, func(b *testing.B) {
				for b.Loop() {
					operation.run(b, r, f)
				}
			})
		}
	})
}

func cpuSeconds(b *testing.B) float64 {
	var used syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &used))
	return float64(used.Utime.Nano()+used.Stime.Nano()) / 1e9
}

// BenchmarkAgainstSage prints a table of CPU times on the same inputs: the mean
// here, with garbage collection, and SageMath's best. It fails if an answer differs
// or SageMath is ahead.
func BenchmarkAgainstSage(b *testing.B) {
	if _, err := exec.LookPath("sage"); err != nil {
		b.Skip("needs SageMath")
	}
	sage := exec.CommandContext(b.Context(), "sage", "-python", "testdata/sage_times.py")
	sage.Stderr = os.Stderr
	in, err := sage.StdinPipe()
	require.NoError(b, err)
	out, err := sage.StdoutPipe()
	require.NoError(b, err)
	require.NoError(b, sage.Start())
	questions, answers := json.NewEncoder(in), json.NewDecoder(out)

	fmt.Printf("\n%-20s %-7s %10s %12s %9s\n", "field/input/degree", "task", "dmpdb ms", "SageMath ms", "ratio")
	eachBenchInput(b, func(name string, r *skew.Ring, f skew.Poly) {
		for _, operation := range benchOperations {
			require.NoError(b, questions.Encode(struct {
				Operation string
				P         int
				Modulus   any
				Poly      skew.Poly
			}{operation.name, r.Field().Ring().Field().P(), r.Field().Modulus(), f}))
			var answer struct {
				Seconds float64
				Result  string
				Stopped string // why Seconds is only a lower bound
			}
			require.NoError(b, answers.Decode(&answer))

			var result any
			start, runs := cpuSeconds(b), 0
			for ; cpuSeconds(b)-start < 0.1; runs++ {
				result = operation.run(b, r, f)
			}
			seconds, mark := (cpuSeconds(b)-start)/float64(runs), " "
			if answer.Stopped != "" {
				mark = ">"
			} else {
				require.Equal(b, answer.Result, fmt.Sprint(result), "%s %s", name, operation.name)
			}
			fmt.Printf("%-20s %-7s %10.3f %s%11.1f %s%8.1f  %s\n", name, operation.name, 1e3*seconds, mark, 1e3*answer.Seconds, mark, answer.Seconds/seconds, answer.Stopped)
			if seconds >= answer.Seconds {
				b.Errorf("SageMath is ahead in %s %s", name, operation.name)
			}
		}
	})
	require.NoError(b, in.Close())
	require.NoError(b, sage.Wait())
}
