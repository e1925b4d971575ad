#!/usr/bin/env bash
# Packs what `make install` installs as a Debian package in dist/.
# Usage, from the top of the checkout: packaging/deb.sh VERSION
set -euo pipefail
umask 022

version=$1
dist=$PWD/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Debian's tools expect a source package's layout around them.
root=$work/debian/tmp
mkdir -p "$root/DEBIAN" "$dist"
make --no-print-directory install VERSION="$version" PREFIX=/usr DESTDIR="$root" \
	ZSH_COMPLETIONS=/usr/share/zsh/vendor-completions
mkdir -p "$root/usr/share/doc/vid2score"
cp -R README.md docs "$root/usr/share/doc/vid2score"
cp packaging/control "$work/debian"

cd "$work"
strip "$root/usr/bin/vid2score"
depends=$(dpkg-shlibdeps -O --warnings=0 "$root/usr/bin/vid2score")
{
	sed -e '/^Source:/d' -e '/^$/d' \
		-e "s/^Architecture: any/Architecture: $(dpkg --print-architecture)/" \
		-e "s/\${shlibs:Depends}/${depends#shlibs:Depends=}/" debian/control
	echo "Version: $version"
	echo "Installed-Size: $(du -sk "$root/usr" | cut -f1)"
} >"$root/DEBIAN/control"
dpkg-deb --root-owner-group --build "$root" "$dist"
