#!/bin/sh
# Runs one package's tests, without cgo, on an emulated processor with AVX-512 IFMA.
# It needs Debian on amd64. TIME_LIMIT is in seconds.
set -eu
. mk/system.sh

[ $# -ge 1 ] || fail "usage: sh mk/test-emulated.sh PACKAGE [test binary flags...]"
package=$1
shift
limit=${TIME_LIMIT:-1800}
cache=$PWD/.deps/emulator
work=$(mktemp -d)
running=
trap '[ -z "$running" ] || kill $running 2>/dev/null || true; rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM

have_tools() { have g++ && have make && have xz && have cpio && have genisoimage; }
have_tools || install_packages "g++ make xz-utils cpio genisoimage" "" "" >&2
have_tools || fail "g++, make, xz, cpio or genisoimage is missing."

# Bochs is built from Debian 13's source. In Debian 12's Bochs 2.7, a fused
# multiply-add whose terms nearly cancel sometimes gives zero.
build_bochs() {
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
	echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >sources.list
	set -- -q -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=- -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD"
	mkdir -p lists/partial bochs && apt-get "$@" update && apt-get "$@" source --download-only --tar-only bochs &&
		tar -xf bochs_*.orig.tar.* -C bochs --strip-components=1 && cd bochs &&
		CXXFLAGS=-O2 sh configure --with-nogui --enable-x86-64 --enable-avx --enable-evex --enable-pci \
			--enable-all-optimizations --disable-docbook --disable-readline &&
		make -j "$(nproc)" bochs && cp bochs "$work/emulator"
}

# The guest's packages are unpacked, since installing them would change how the host boots.
unpack_guest() {
	kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends: linux-image/ { print $2 }')
	apt-get download -q "$kernel" busybox-static isolinux syslinux-common bochsbios vgabios || return
	for deb in *.deb; do dpkg-deb -x "$deb" debs || return; done
	cd debs && cp boot/vmlinuz-* "$work/emulator/vmlinuz" &&
		cp "$(find . -path '*/bin/busybox')" usr/lib/ISOLINUX/isolinux.bin usr/lib/syslinux/modules/bios/ldlinux.c32 \
			usr/share/bochs/BIOS-bochs-latest usr/share/vgabios/vgabios.bin "$work/emulator"
}

if [ ! -d "$cache" ]; then
	echo "Building the emulator in .deps/emulator, which takes a few minutes." >&2
	mkdir -p .deps "$work/emulator"
	(cd "$work" && (unpack_guest) && build_bochs) >"$work/log" 2>&1 || fail "$(tail "$work/log")
The emulator could not be built. If a download failed, try apt-get update."
	mv "$work/emulator" .deps/
fi

quote() { for word; do printf "'%s' " "$(printf '%s\n' "$word" | sed "s/'/'\\\\''/g")"; done; }

dir=$(go list -f '{{.Dir}}' "$package")
dir=.${dir#"$(go list -m -f '{{.Dir}}')"}
mkdir -p "$work/root/src/$dir" "$work/root/dev" "$work/root/proc" "$work/root/tmp"
CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go test -c -ldflags=-w -o "$work/root/test" "$package"
[ -f "$work/root/test" ] || fail "$package has no tests."
# Some tests read another package's testdata.
{ find "$dir" -maxdepth 1 -type f && find . -name '.?*' -prune -o -path '*/testdata/*' -print; } | cpio -pdu --quiet "$work/root/src"
cp "$cache/busybox" "$work/root"

# The serial ports carry the kernel's messages, the test's output and its status.
cat >"$work/root/init" <<END
#!/busybox sh
/busybox mount -t devtmpfs dev /dev
/busybox mount -t proc proc /proc
exec >/dev/ttyS1 2>&1 </dev/null
/busybox stty -F /dev/ttyS1 115200 raw
if /busybox grep -qw avx512ifma /proc/cpuinfo; then
	cd $(quote "/src/$dir")&& /test $(quote "$@")
else
	echo "The emulated processor lacks avx512ifma."
	false
fi
echo \$? >/dev/ttyS2
exec >/dev/null 2>&1 # closing the port waits for its output to drain
/busybox poweroff -f
END
chmod +x "$work/root/init"

cd "$work"
mkdir cd
cp "$cache/vmlinuz" "$cache/isolinux.bin" "$cache/ldlinux.c32" cd
(cd root && find . | cpio -o -H newc --quiet) >cd/initrd
# Linux turns AVX off if it sees the sizes that Bochs gives for the cleared features.
echo "default vmlinuz initrd=initrd console=ttyS0,115200 quiet panic=-1 reboot=triple clearcpuid=xsaves,xsavec,pku" \
	"tsc=reliable nokaslr mitigations=off cryptomgr.notests" >cd/isolinux.cfg
genisoimage -quiet -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table -o cd.iso cd

cat >bochsrc <<END
cpu: model=corei3_cnl, ips=100000000, reset_on_triple_fault=0
memory: guest=1024, host=1024
romimage: file="$cache/BIOS-bochs-latest", options=fastboot
vgaromimage: file="$cache/vgabios.bin"
ata0-master: type=cdrom, path=cd.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
com2: enabled=1, mode=file, dev=output
com3: enabled=1, mode=file, dev=status
panic: action=fatal
END
touch console output status
timeout -k 1 "$limit" "$cache/bochs" -q -f bochsrc </dev/null >log 2>&1 &
running=$!
tail -n +1 -f -s 0.2 --pid=$running output &
wait $running || [ $? = 1 ] || echo "The emulator crashed or passed TIME_LIMIT, $limit seconds." >&2
running=
wait
status=$(tr -cd 0-9 <status)
[ -n "$status" ] || fail "$(tail console log)
The tests did not finish."
exit "$status"
