#!/bin/sh
# Fills dist/ with an archive of the given binary, which uses this system's GMP,
# MPFR and MPC, and with a static binary, which needs nothing, for each platform.
set -eu
rnsbench=$1
platforms=${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}

rm -rf dist/rnsbench-* # the wheel and the C library stay
name=rnsbench-$(go env GOOS)-$(go env GOARCH)
mkdir -p "dist/$name/completions"
cp -R "$rnsbench" LICENSE README.md CHANGELOG.md docs examples "dist/$name"
"$rnsbench" completion bash >"dist/$name/completions/rnsbench.bash"
"$rnsbench" completion zsh >"dist/$name/completions/_rnsbench"
"$rnsbench" completion fish >"dist/$name/completions/rnsbench.fish"
"$rnsbench" completion powershell >"dist/$name/completions/rnsbench.ps1"

# shellcheck disable=SC2086 # the list is split into its words
sh mk/notices.sh $platforms >dist/NOTICES
cp dist/NOTICES "dist/$name"
cp LICENSE dist

tar -C dist -czf "dist/$name.tar.gz" "$name"
rm -r "dist/$name"

for platform in $platforms; do
	os=${platform%/*} arch=${platform#*/}
	binary=dist/rnsbench-static-$os-$arch
	[ "$os" != windows ] || binary=$binary.exe
	echo "Building $binary"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -ldflags '-s -w' -o "$binary" ./cmd/rnsbench
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum rnsbench-*; else shasum -a 256 rnsbench-*; fi >SHA256SUMS
cat SHA256SUMS
