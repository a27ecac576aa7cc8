#!/bin/sh
# "lib.sh DIR" fills DIR with the C library as its users get it. It may then be moved anywhere.
# "lib.sh --archive DIR" writes an archive of that into DIR.
set -eu
dir=$1 version=$(sh mk/shared-library.sh --version)

if [ "$1" = --archive ]; then
	name=librnsfp-$version-$(go env GOOS)-$(go env GOARCH)
	rm -rf "$2"/librnsfp-*
	sh "$0" "$2/$name"
	tar -C "$2" -czf "$2/$name.tar.gz" "$name"
	rm -r "${2:?}/$name"
	echo "$2/$name.tar.gz"
	exit
fi

rm -rf "$dir"
mkdir -p "$dir/include" "$dir/lib/pkgconfig"
if [ "$(go env GOOS)" = darwin ]; then
	file=librnsfp.${version%%.*}.dylib link=librnsfp.dylib
else
	file=librnsfp.so.${version%%.*} link=librnsfp.so
fi
sh mk/shared-library.sh "$dir/lib/$file"
ln -s "$file" "$dir/lib/$link"
cp bindings/c/*.h "$dir/include"
cp bindings/c/example.c docs/bindings.md LICENSE "$dir"
for file in bindings/c/*.pc.in; do
	sed "s/@VERSION@/$version/" "$file" >"$dir/lib/pkgconfig/$(basename "$file" .in)"
done
sh mk/notices.sh --library >"$dir/NOTICES"
