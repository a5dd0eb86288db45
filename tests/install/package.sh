#!/usr/bin/env bash
# Usage: package.sh BUILD_FOLDER
# Makes the .deb, reads its dependencies, and plans with what it holds.
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cpack --config "$1/CPackConfig.cmake" -B "$work"
depends=$(dpkg-deb --field "$work"/bevel_*.deb Depends)
for package in libc6 libbz2 libccd libexpat libisal libjansson libnifti libompl libteem libunistring; do
    grep -qF "$package" <<<"$depends"
done
dpkg-deb --extract "$work"/bevel_*.deb "$work/root"
"$work/root/usr/bin/bevel" plan "$root/examples/ball.json" --nodes 20000

version=$(dpkg-deb --field "$work"/bevel_*.deb Version)
grep -F "<version>$version<" "$root/package.xml"
grep -x "version: $version" "$root/CITATION.cff"
grep -x "version = \"$version\"" "$root/python/pyproject.toml"
