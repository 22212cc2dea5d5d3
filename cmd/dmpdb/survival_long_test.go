//go:build long

package main

import (
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The level of degree 8 is large enough for checkpoints and for several transactions.
func TestALongSweepSurvives(t *testing.T) {
	s := newSweep(t, "--q 2 --deg 1..5 --level T^8+T^4+T^3+T+1 --prime-deg 1..2")
	t.Run("50 kills", func(t *testing.T) { s.killRepeatedly(t, 50) })
	t.Run("a limit on files", func(t *testing.T) { s.fillDisk(t, newDBPath(t), 100, 1000, 5000, 12000) })
	t.Run("a small disk", s.fillSmallDisk)
	t.Run("a second writer", s.runTwice)
}

// fillSmallDisk runs the sweep on a file system of its own, which grows after each failure.
func (s sweep) fillSmallDisk(t *testing.T) {
	const script = `disk=$1 saved=$2; shift 2
		mount -t tmpfs -o size=1m tmpfs "$disk" || exit 77
		export DMPDB_DB="$disk/db.sqlite"
		dmpdb "$@"; [ $? = 2 ] || exit 3
		for size in 1m 4m 12m 20m; do
			mount -o remount,size=$size "$disk"
			dmpdb "$@" --force; [ $? = 1 ] && dmpdb verify || exit 4
		done
		mount -o remount,size=200m "$disk"
		dmpdb "$@" && cp "$disk"/* "$saved"`
	namespace := []string{"--map-root-user", "--mount"}
	if exec.CommandContext(t.Context(), "unshare", append(namespace, "true")...).Run() != nil {
		t.Skip("unshare cannot make a private mount namespace here")
	}
	db := newDBPath(t)
	command := exec.CommandContext(t.Context(), "unshare",
		slices.Concat(namespace, []string{"sh", "-c", script, "sh", t.TempDir(), filepath.Dir(db)}, s.args)...)
	out, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() == 77 {
		t.Skip("a tmpfs cannot be mounted here")
	}
	require.NoError(t, err, "%s", out)
	assert.Contains(t, string(out), "--force overrides")
	assert.Contains(t, string(out), "the disk is full")
	s.assertFinished(t, db)
}
