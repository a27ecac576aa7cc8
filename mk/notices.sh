#!/bin/sh
# "notices.sh PLATFORM..." prints, in UTF-8, the credits and licences that go
# with the binaries for this machine and for those platforms. "notices.sh --library"
# prints those that go with the shared library.
set -eu
. mk/system.sh

heading() { printf '\n======== %s\n\n' "$1"; }

# licences DIR prints the licences at the top of a module, and those of the code that it took from others.
licences() {
	files=$(cd "$1" && find . -maxdepth 2 -type f ! -name '*.go' ! -path './testdata/*' \
		\( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS \) | LC_ALL=C sort)
	[ -n "$files" ] || fail "$1 has no licence file"
	for file in $files; do
		cat "$1/$file"
		echo
	done
}

directory() { go list -m -f '{{.Dir}}' "$1"; }

if [ "${1:-}" = --library ]; then
	shift
	export CGO_ENABLED=1
	package=./impl/internal/librnsfp
else
	package=./cmd/rnsbench
fi

modules=
for platform in "$(go env GOOS)/$(go env GOARCH)" "$@"; do
	modules="$modules $(GOOS=${platform%/*} GOARCH=${platform#*/} go list -deps \
		-f '{{with .Module}}{{if not .Main}}{{.Path}}{{end}}{{end}}' $package)"
done

if [ $package = ./cmd/rnsbench ]; then cat mk/licenses/CREDITS; else cat mk/licenses/LIBRARY-CREDITS; fi

# x/sys has the same files as Go itself, whose own a distribution may have moved.
heading Go
licences "$(directory golang.org/x/sys)"

# shellcheck disable=SC2086 # the list is split into its words
for module in $(printf '%s\n' $modules | LC_ALL=C sort -u); do
	dir=$(directory "$module")
	heading "$module"
	licences "$dir"
	case $module in
	github.com/golang/freetype) iconv -f ISO-8859-1 -t UTF-8 "$dir/licenses/ftl.txt" ;;
	golang.org/x/image)
		heading "The Go fonts"
		cat "$dir/font/gofont/ttfs/README"
		;;
	esac
done

if [ $package = ./cmd/rnsbench ]; then
	heading "GMP, MPFR, MPC, FLINT and NTL"
	cat mk/licenses/LGPL-3 mk/licenses/GPL-3
fi
