#!/usr/bin/env bash
# Copies the basic-pitch model from its npm package into the given folder.
# Installing the package would fetch TensorFlow.js too, which nothing here uses.
set -euo pipefail

package=@spotify/basic-pitch@1.0.1
checksums='1ed1aaee3409ec1dc098c8b01f430c0911f6fe9412e7af8086750f9e8f302f68  model.json
b142a95737a52e1e412d5f92e73d8bb80dfe8d04941acc0702f11f4524fb377c  group1-shard1of1.bin'

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(
	cd "$work"
	npm pack --ignore-scripts --loglevel error "$package" >/dev/null
	tar -xzf ./*.tgz --strip-components 1 package/model
	cd model
	sha256sum --check --quiet <<<"$checksums"
)
cp "$work/model/group1-shard1of1.bin" "$work/model/model.json" "$1"
