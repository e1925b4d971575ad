#!/usr/bin/env bash
# Checks, without installing it, that a package declares OpenCV and ffmpeg, that it holds the
# third-party licences, and that its command converts a video away from the checkout.
# Usage: packaging/check.sh PACKAGE.deb VIDEO
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dpkg-deb --field "$1" Depends | grep libopencv-videoio
dpkg-deb --field "$1" Recommends | grep ffmpeg
version=$(dpkg-deb --field "$1" Version)
dpkg-deb --extract "$1" "$work"
cp "$2" "$work/tutorial.mp4"
cd "$work"
grep -q '^Exec=vid2score open' usr/share/applications/vid2score.desktop
usr/bin/vid2score --version | grep -F "$version"
usr/bin/vid2score licences | cmp - usr/share/doc/vid2score/licences.txt
grep -q 'GNU LESSER GENERAL PUBLIC LICENSE' usr/share/doc/vid2score/licences.txt
usr/bin/vid2score tutorial.mp4
grep -q '<pitch>' tutorial.musicxml
