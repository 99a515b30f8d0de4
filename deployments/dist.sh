#!/usr/bin/env bash
# Builds the release archives and their checksums into dist/. VERSION defaults to what git describes.
set -euo pipefail
cd "$(dirname "$0")/.."

version=${VERSION:-$(git describe --tags --always --dirty)}
if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+_-]*$ ]]; then
  echo "VERSION may hold letters, digits and . + _ -, as in v1.2.3" >&2
  exit 2
fi

staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
# Without the builder's own user, which root would restore on unpacking.
owner=(--owner=0 --group=0)
tar --version | grep -q GNU || owner=(--uid 0 --gid 0)
mkdir "$staging/dist"

for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64}; do
  name=gatebook_${version}_${platform/\//_}
  echo "$name"
  CGO_ENABLED=0 GOOS=${platform%/*} GOARCH=${platform#*/} \
    go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$staging/$name/gatebook" ./cmd/gatebook
  cp -R LICENSE ./*.md docs "$staging/$name"
  mkdir "$staging/$name/deployments"
  cp -R deployments/{gatebook.service,gatebook-witness.service,alerts.yml,forward-auth,kubernetes} "$staging/$name/deployments"
  tar "${owner[@]}" -czf "$staging/dist/$name.tar.gz" -C "$staging" "$name"
done

checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd "$staging/dist" && "${checksum[@]}" -- *.tar.gz >SHA256SUMS)
rm -rf dist
mv "$staging/dist" dist
