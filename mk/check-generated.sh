#!/bin/sh
# Fails if "go generate" changes any file, and leaves the changes to look at.
set -eu

sums=$(mktemp)
trap 'rm -f "$sums"' EXIT
checksums() { find . -type f \( -name '*.[sch]' -o -name '*.go' -o -name '*.py' \) ! -path './.*' -exec cksum {} + | sort -k 3; }

checksums >"$sums"
go generate ./...
checksums | diff "$sums" - || {
	echo "go generate changed the files above; commit them." >&2
	exit 1
}
echo "The generated files are up to date."
