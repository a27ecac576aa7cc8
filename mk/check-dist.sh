#!/bin/sh
# Tries each way of getting rnsbench as a user would, outside the checkout.
# The archives, the static binary and the wheel come from dist/; the rest from the last commit.
set -eu
. mk/system.sh
. mk/examples.sh

module=$(go list -m) checkout=$PWD platform=$(go env GOOS)-$(go env GOARCH)
python=$checkout/.deps/python/bin/python
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch" && rm -rf "$scratch"' EXIT
cd "$scratch"

log=$scratch/log
quietly() { "$@" >"$log" 2>&1 || fail "$* failed: $(cat "$log")"; }

# main_job BINARY PEER verifies rnsfp, times it beside PEER and reports on that.
main_job() {
	quietly "$1" verify --cases 200
	quietly "$1" bench --suite ops --prec 239 --quick --out run.json
	grep -q "rnsfp .* $2 .* speed-up" "$log" || fail "$1 did not time rnsfp beside $2"
	quietly "$1" report run.json --out report
	[ -s report/index.html ] || fail "$1 wrote no page"
	rm -r report run.json
}

echo "The archive"
tar -xzf "$checkout/dist/rnsbench-$platform.tar.gz"
main_job "rnsbench-$platform/rnsbench" mpfr
bash -c ". rnsbench-$platform/completions/rnsbench.bash && complete -p rnsbench" >/dev/null

echo "The notices"
notices=$checkout/dist/NOTICES
cmp -s "$notices" "rnsbench-$platform/NOTICES" || fail "the archive lacks NOTICES"
iconv -f UTF-8 -t UTF-8 "$notices" >/dev/null || fail "NOTICES is not valid UTF-8"
go version -m "rnsbench-$platform/rnsbench" "$checkout"/dist/rnsbench-static-* >built
awk '$1 == "dep" { print "======== " $2 }' built >wanted
[ -s wanted ] || fail "the binaries name no module"
cat >>wanted <<'TEXT'
based in part on the work of the FreeType Team
The FreeType Project LICENSE
Copyright (c) 2016 Bigelow & Holmes
SIL OPEN FONT LICENSE
Stephen L. Moshier
GNU MPFR Library
GNU LESSER GENERAL PUBLIC LICENSE
GNU GENERAL PUBLIC LICENSE
TEXT
while read -r text; do
	grep -qF "$text" "$notices" || fail "NOTICES lacks: $text"
done <wanted

echo "The static binary"
cp "$checkout/dist/rnsbench-static-$platform" static
go version -m static | grep -q CGO_ENABLED=0 || fail "the static binary was built with cgo"
! ldd static >/dev/null 2>&1 || fail "the static binary loads libraries"
main_job ./static mathbig

# library_notices LIBRARY NOTICES checks that the notices cover Go and every module in the library.
library_notices() {
	go version -m "$1" | awk 'BEGIN { print "======== Go" } $1 == "dep" { print "======== " $2 }' >wanted
	grep '^========' "$2" | cmp -s - wanted || fail "$2 does not cover just these: $(cat wanted)"
}

echo "The C library"
tar -xzf "$checkout"/dist/librnsfp-*.tar.gz
library=$(echo "$scratch"/librnsfp-*)
run_c_examples "$library"
library_notices "$(echo "$library"/lib/librnsfp*.[0-9]*)" "$library/NOTICES"

# pip_install SOURCE installs into a fresh environment, offline, and runs the manual's first example there.
pip_install() {
	rm -rf environment
	quietly "$python" -m venv --without-pip environment
	quietly "$python" -m pip --python environment/bin/python install --no-index --no-cache-dir "$1"
	block pycon "$checkout/docs/python.md" >example.txt
	quietly environment/bin/python -I -m doctest -v example.txt
	grep -q '^[1-9][0-9]* passed' "$log" || fail "the manual has no example for Python"
	library_notices environment/lib/*/site-packages/rnsfp/librnsfp.so environment/lib/*/site-packages/rnsfp-*/NOTICES
	ls environment/lib/*/site-packages/rnsfp/py.typed >/dev/null
}

echo "The wheel"
pip_install "$checkout"/dist/rnsfp-*.whl

git init -q repository
git -C "$checkout" archive HEAD | tar -xf - -C repository
git -C repository add -A
git -C repository -c user.name=check -c user.email=check@example.com -c commit.gpgsign=false commit -q -m "A copy"
commit=$(git -C repository rev-parse HEAD)

echo "pip install from a git URL"
pip_install "git+file://$scratch/repository"

# From here the module's address leads to that repository, and modules go to
# a cache of their own, filled from the usual one.
GOPROXY="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)"
export GOPROXY GOMODCACHE="$scratch/modules" GONOPROXY="$module" GOSUMDB=off GIT_ALLOW_PROTOCOL=file
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$scratch/repository.insteadOf" GIT_CONFIG_VALUE_0="https://$module"

echo "go install from a git URL"
quietly env GOBIN="$scratch/installed" go install "$module/cmd/rnsbench@$commit"
main_job installed/rnsbench mpfr

echo "A module that imports impl/rnsfp without cgo"
mkdir user
cd user
cat >main.go <<GO
package main

import (
	"fmt"

	"$module/impl/rnsfp"
)

func main() {
	ctx, err := rnsfp.NewContext(239)
	if err != nil {
		panic(err)
	}
	x := ctx.NewFloat().SetInt64(2)
	fmt.Printf("%.40f\n", x.Sqrt(x))
}
GO
quietly go mod init example.com/user
quietly go get "$module/impl/rnsfp@$commit"
root=$(CGO_ENABLED=0 go run .)
[ "$root" = 1.4142135623730950488016887242096980785697 ] || fail "the square root of 2 came out as $root"

echo "They all work."
