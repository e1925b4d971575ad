#!/usr/bin/env bash
# Puts a frame of a video beside the top of its score.
# Usage: scripts/picture.sh VIDEO SCORE.pdf OUTPUT.png
set -euo pipefail

moment=8.3 # seconds; both hands are playing and the title has gone
height=480
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

ffmpeg -v error -nostdin -ss "$moment" -i "$1" -frames:v 1 "$work/frame.png"
pdftoppm -png -singlefile -r 200 "$2" "$work/page"
mkdir -p "$(dirname "$3")"
convert \( "$work/frame.png" -resize "x$height" \) \
	\( "$work/page.png" -crop '100%x90%+0+0' +repage -trim +repage \
	-resize "x$((height - 48))" -bordercolor white -border 24 \) \
	+append +repage -bordercolor '#c8c8c8' -border 1 -strip -depth 8 "$3"
