#!/usr/bin/env bash
# Makes sure that the named system tools are there. On Debian and its relatives
# it installs those that are not; elsewhere, or with NO_INSTALL=1, it names them.
set -euo pipefail

# tool | packages | a command that succeeds when the tool is there
# Of packages a/b, a is Debian's name, and b that on a relative which lacks it.
tools='
compiler    | g++                                        | command -v c++
opencv      | libopencv-dev pkg-config                   | pkg-config --exists opencv4
npm         | nodejs npm                                 | command -v node && command -v npm
lilypond    | lilypond                                   | command -v lilypond
ffmpeg      | ffmpeg                                     | command -v ffmpeg
chromium    | chromium/chromium-browser chromium-sandbox | command -v chromium
yt-dlp      | yt-dlp                                     | command -v yt-dlp
xmllint     | libxml2-utils                              | command -v xmllint
poppler     | poppler-utils                              | command -v pdftoppm
imagemagick | imagemagick                                | command -v mogrify
python      | python3                                    | command -v python3
shellcheck  | shellcheck                                 | command -v shellcheck
fluidsynth  | fluidsynth timgm6mb-soundfont | command -v fluidsynth && ls /usr/share/sounds/sf2/TimGM6mb.sf2
soundfonts  | fluidsynth fluid-soundfont-gm musescore-general-soundfont-lossless timgm6mb-soundfont csound-soundfont espeak-ng | command -v fluidsynth && command -v espeak-ng && (cd /usr/share/sounds/sf2 && ls FluidR3_GM.sf2 MuseScore_General_Full.sf2 TimGM6mb.sf2 sf_GMbank.sf2)
dpkg-dev    | dpkg-dev                                   | command -v dpkg-shlibdeps
debootstrap | debootstrap                                | command -v debootstrap || test -x /usr/sbin/debootstrap
'

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

check_go() {
	cd "$(dirname "$0")/.."
	go list -m >/dev/null ||
		fail "setup: Go $(sed -n 's/^go //p' go.mod) or newer must be on PATH; see https://go.dev/doc/install"
}

# Sets missing and packages.
find_missing() {
	local tool row names probe
	missing='' packages=''
	for tool; do
		row=$(grep "^$tool " <<<"$tools") || fail "setup: unknown tool $tool"
		IFS='|' read -r _ names probe <<<"$row"
		if ! eval "$probe" >/dev/null 2>&1; then
			missing+=" $tool"
			packages+=" $(xargs <<<"$names")"
		fi
	done
}

# Prints those of the missing packages that apt can install, under this system's names.
offered_packages() {
	local names name
	for names in $packages; do
		for name in ${names//\// }; do
			if [[ $(LC_ALL=C apt-cache policy "$name" 2>/dev/null) == *'Candidate: '[0-9]* ]]; then
				printf ' %s' "$name"
				break
			fi
		done
	done
}

debian_packages() {
	local names
	for names in $packages; do printf ' %s' "${names%%/*}"; done
}

install_packages() {
	local as_root='' offered
	if [ "$(id -u)" != 0 ]; then
		if ! command -v sudo >/dev/null; then
			offered=$(offered_packages) # none, if apt has no lists yet
			fail "setup: missing:$missing" \
				"There is no sudo here. As root, run: apt-get update && apt-get install${offered:-$(debian_packages)}"
		fi
		as_root=sudo
	fi
	echo "setup: missing:$missing; updating apt's lists${as_root:+ with sudo}"
	$as_root apt-get -qq update
	offered=$(offered_packages)
	[ -n "$offered" ] || fail "setup: apt has no package for:$missing" "Install them another way; see docs/install.md"
	echo "setup: installing${as_root:+ with sudo}:$offered"
	# shellcheck disable=SC2086 # one word a package
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y --no-install-recommends install $offered
}

check_go
find_missing "$@"
[ -n "$missing" ] || exit 0
if [ -n "${NO_INSTALL:-}" ] || ! command -v apt-get >/dev/null; then
	fail "setup: missing:$missing" "Install them and try again; see docs/install.md. Debian's packages are:$(debian_packages)"
fi
install_packages
find_missing "$@"
[ -z "$missing" ] || fail "setup: still missing after installing:$missing" "Install them another way; see docs/install.md"
