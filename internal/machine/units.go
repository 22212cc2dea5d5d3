package machine

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"dmpdb/internal/usage"
)

var sizeForm = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) *([KMGT])(IB|I|B)?$`)

// ParseBytes reads a size such as 8GiB, 8G (the same, as in Slurm) or 500MB.
func ParseBytes(text string) (float64, error) {
	parts := sizeForm.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if parts == nil {
		return 0, usage.Errorf("%.40q is not a size with a unit, such as 8GiB or 500MB", text)
	}
	number, err := strconv.ParseFloat(parts[1], 64)
	if err != nil || number == 0 {
		return 0, usage.Errorf("the size %.40q is out of range", text)
	}
	base := 1024.0
	if parts[3] == "B" {
		base = 1000
	}
	return number * math.Pow(base, float64(1+strings.Index("KMGT", parts[2]))), nil
}

// FormatBytes writes a size to two or three digits.
func FormatBytes(n float64) string {
	if math.IsInf(n, 1) {
		return "1e+308 bytes or more"
	}
	scaled := n
	for _, unit := range []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB"} {
		if scaled < 999.5 {
			return round(scaled) + " " + unit
		}
		scaled /= 1024
	}
	return fmt.Sprintf("%.0e bytes", n)
}

// FormatSeconds writes a time to two or three digits.
func FormatSeconds(s float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case s < 0.9995:
		return round(s*1000) + " ms"
	case s < 100:
		return round(s) + " s"
	case s < 100*minute:
		return round(s/minute) + " min"
	case s < 2*day:
		return round(s/hour) + " h"
	case s < 2*year:
		return round(s/day) + " days"
	}
	return fmt.Sprintf("%.3g years", s/year)
}

func round(x float64) string {
	if x < 9.95 {
		return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 1, 64), ".0")
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}
