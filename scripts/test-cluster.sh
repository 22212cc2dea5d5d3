#!/usr/bin/env bash
# Usage: private-slurm.sh test-cluster.sh DMPDB
#
# Runs sweeps through Slurm, and compares their digests with those of single runs.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The program and the data both have a path that breaks careless quoting.
folder=$scratch/"it's a \"100%j\" \$HOME \`id\`"
mkdir "$folder"
cp "$1" "$folder/dmpdb"
cd "$folder"

dmpdb() { "$folder/dmpdb" "$@"; }

fail() {
	echo "FAIL: $*" >&2
	find . -name '*.log' -exec tail -v {} + >&2
	squeue >&2
	exit 1
}

# await COMMAND... repeats it until it succeeds.
await() {
	local deadline=$((SECONDS + 300))
	until "$@"; do
		((SECONDS < deadline)) || fail "timed out: $*"
		sleep 0.1
	done
}

digests() {
	dmpdb --db "$1" sql --format csv "
		SELECT q, level, '', digest FROM modular_polynomials
		UNION ALL SELECT q, level, prime, digest FROM reductions
		UNION ALL SELECT q, precision, '', digest FROM j_expansions
		UNION ALL SELECT q, level, prime, j_from || '>' || j_to || '*' || multiplicity FROM isogeny_edges
		ORDER BY 1, 2, 3, 4"
}

# agrees DB FLAG... compares a database with a single run of generate.
agrees() {
	rm -f single.sqlite
	dmpdb --db single.sqlite generate "${@:2}" &>/dev/null
	digests single.sqlite >single.csv
	digests "$1" | cmp single.csv - || fail "$1 differs from a single run"
	echo "ok: $(($(wc -l <single.csv) - 1)) rows agree with a single run"
}

reports() { dmpdb --db "$1" cluster status | grep -E "$2" >/dev/null; }

echo "== a grid"
cat >grid.toml <<'GRID'
[[sweep]]
q = "2..5"
deg = "1..2"
prime_deg = "1..2"
derive = true

[[sweep]]
q = 2
deg = "3..5"
composite = true
GRID
dmpdb --db 'a grid.sqlite' cluster submit --grid grid.toml --shards 3 --wait \
	--partition test --time 10 --memory 512MiB --jobs 1 '--sbatch=--comment=two words' || fail "the grid"
agrees 'a grid.sqlite' --grid grid.toml

echo "== one level split four ways, with a task cancelled and one requeued"
level=(--q 2 --level T^9+T+1 --prime T)
db='one level.sqlite'
submit=(dmpdb --db "$db" cluster submit "${level[@]}" --shards 4 --mem 1G)
array=$("${submit[@]}" | sed -n 's/^job \([0-9]*\): shards 1-4 of 4$/\1/p')
run=$(echo "$db".cluster/*)
begun() { [[ $(dmpdb --db "$run/shard-$1.sqlite" sql --format csv 'SELECT count(*) > 0 FROM residue_pieces' 2>/dev/null | tail -1) == 1* ]]; }
await begun 1
scancel "${array}_1"
await reports "$db" '^shard 1/4 +stopped'
# Tasks of the first array are still queued, so the new merge must wait for both arrays.
"${submit[@]}" | grep 'shards 1 of 4' || fail "the cancelled shard was not submitted alone"
await begun 4
scontrol requeue "${array}_4"
"${submit[@]}" --wait | tee again.txt || fail "the level"
if grep shards again.txt; then fail "a queued shard was submitted twice"; fi
grep -q CANCELLED "$run/shard-1.log" || fail "Slurm's message is not in the log"
for shard in 1 4; do
	grep resuming "$run/shard-$shard.log" || fail "shard $shard did not resume"
done
reports "$db" '^run .*: done' || fail "the status"
agrees "$db" "${level[@]}"
"${submit[@]}" | grep 'nothing to submit' || fail "a merged run was submitted again"

echo "== a failed task, in a folder with a backslash"
small=(--q 3 --deg 2)
submit=(dmpdb --db 'back\slash/db' cluster submit "${small[@]}" --shards 2 --wait)
run=back\\slash/db.cluster/$("${submit[@]}" --dry-run --format json | sed -n 's/.*"run": "\(.*\)",/\1/p')
mkdir -p "$run"
echo 'not a database' >"$run/shard-2.sqlite"
if "${submit[@]}"; then fail "--wait hid a failed task"; fi
reports 'back\slash/db' '^shard 2/2 +failed .*not a dmpdb database' || fail "the status of a failed task"
rm "$run/shard-2.sqlite"
"${submit[@]}" || fail "the second submission"
agrees 'back\slash/db' "${small[@]}"
echo PASS
