#!/bin/sh
# Prints the version in a form that Debian accepts too: 1.2.0 on the tag v1.2.0,
# 1.2.0+3.gabc1234 three commits later, and 0.0.0+... before the first tag.
cd "$(dirname "$0")/.." || exit 1
if [ ! -e .git ]; then
	echo 0.0.0
elif described=$(git describe --tags --match 'v[0-9]*' 2>/dev/null); then
	echo "${described#v}" | sed -E 's/-([0-9]+)-g/+\1.g/; s/-/~/g'
else
	echo "0.0.0+$(git rev-list --count HEAD).g$(git rev-parse --short HEAD)"
fi
