#!/bin/sh
# The main job: verifies rnsfp, times its operations and whole jobs on the
# fastest kernel, and ends on one screen. The whole tables go into run/.
set -eu
rnsbench=$1
mkdir -p run

# logged FILE COMMAND... keeps the command's output in run/FILE, and shows it on a failure.
logged() {
	file=run/$1
	shift
	"$@" >"$file" 2>&1 || { cat "$file" >&2 && exit 1; }
}

echo "Verifying rnsfp against exact results..."
logged verify.txt "$rnsbench" verify
grep '^ok:' run/verify.txt

echo "Timing it, for under a minute..."
logged operations.txt "$rnsbench" bench --suite ops --prec 239,1024 --out run/operations.json
logged jobs.txt "$rnsbench" bench --suite matmul,solve,factor,eigen --prec 239,1024 --size 10,100 \
	--rows ': (matmul|solve|lu|cholesky|eigensym), [0-9]' --out run/jobs.json
echo "Every operation, beside every library: run/operations.txt, run/jobs.txt"
echo
"$rnsbench" report run/operations.json run/jobs.json --format summary
