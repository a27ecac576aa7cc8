#!/bin/sh
# Usage: report.sh RNSBENCH DIR
# Makes the whole report of DIR/run.json and any DIR/earlier-*.json in DIR/full, and the
# parts that are committed in DIR. For results/, it also copies the headline into the README.
set -eu
rnsbench=$1 dir=$2

set -- "$dir"/earlier-*.json
[ -f "$1" ] || set --
set -- "$@" "$dir/run.json"

"$rnsbench" report "$@" --format markdown >"$dir/report.new" || { rm "$dir/report.new" && exit 1; }
mv "$dir/report.new" "$dir/report.md"
# A missed target is exit status 1. With 2, the run has no row that a target names.
"$rnsbench" bench --check bench/targets.csv --from "$dir/run.json" --format markdown >"$dir/targets.md" || [ $? = 1 ] || rm "$dir/targets.md"
rm -f "$dir"/full/plots/*.svg "$dir"/full/plots/*.pdf "$dir"/full/headline.* "$dir/headline.md" "$dir/headline.svg"
"$rnsbench" report "$@" --out "$dir/full"
# A run of the papers' suites alone has no headline.
[ -f "$dir/full/headline.md" ] || exit 0
cp "$dir/full/headline.md" "$dir/full/headline.svg" "$dir"

[ "${dir%/}" = results ] || exit 0
sed -e '/^<!-- results\/headline.md -->$/,/^<!-- end -->$/{/^<!-- /!d;}' -e '/^<!-- results\/headline.md -->$/r results/headline.md' README.md >README.new
mv README.new README.md
