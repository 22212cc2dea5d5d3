#!/bin/sh
# Packs the built program as a tarball or a .deb. `make dist` sets the variables.
set -eu
kind=$1 out=$2
umask 022
mkdir -p "$out"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A package's version starts with a digit. Without a tag, the commit's time orders the builds.
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || echo 0)}
version=$(printf %s "${VERSION#v}" | tr -c '0-9A-Za-z.' +)
case $version in
[0-9]*.*) ;;
*) version=0.0~git$(date -u -d "@$SOURCE_DATE_EPOCH" +%Y%m%d%H%M%S).$version ;;
esac
arch=$($GO env GOARCH)

# The licences of the Go modules in the program ask to go with it.
notices() {
	$GO list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/dmpdb | sort -u |
		while read -r module folder; do
			for file in "$folder"/LICENSE* "$folder"/COPYING* "$folder"/UNLICENSE*; do
				if [ -f "$file" ]; then
					printf '\n==== %s\n\n' "$module"
					cat "$file"
				fi
			done
		done
}

case $kind in
tarball)
	name=dmpdb-$version-$($GO env GOOS)-$arch
	packaging/install.sh "$work/$name"
	notices >"$work/$name/share/doc/dmpdb/NOTICES"
	tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" -cf "$work/$name.tar" "$name"
	gzip -n "$work/$name.tar"
	mv "$work/$name.tar.gz" "$out"
	echo "created $out/$name.tar.gz"
	;;
deb)
	ZSH_FUNCTIONS=share/zsh/vendor-completions packaging/install.sh "$work/usr"
	docs=$work/usr/share/doc/dmpdb
	notices | cat "$docs/LICENSE" - >"$docs/copyright"
	rm "$docs/LICENSE"
	libc=$(objdump -T bin/dmpdb | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
	export SOURCE_DATE_EPOCH MAINTAINER DEB_VERSION="$version" DEB_ARCH="$arch" DEB_LIBC="${libc#GLIBC_}" DEB_TREE="$work/usr"
	$NFPM package --config packaging/nfpm.yaml --packager deb --target "$out/dmpdb_${version}_$arch.deb"
	;;
esac
