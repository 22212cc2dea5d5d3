// Package pythontest finds a Python for tests.
package pythontest

import (
	"os/exec"
	"testing"
)

// Find returns a Python 3 that runs probe without error, or skips the test. The
// first on PATH often lacks the system's packages, or is built without extensions.
func Find(t testing.TB, probe string) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", probe).Run() == nil {
			return python
		}
	}
	t.Skipf("needs a python3 that can run: %s", probe)
	return ""
}
