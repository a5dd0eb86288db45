#!/usr/bin/env bash
# Usage: installed.sh BUILD_FOLDER
# Installs, moves the tree, and then plans with its program, CMake package and pkg-config files.
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/first" >/dev/null
cd "$work"
mv first moved
tree=$work/moved ball=$root/examples/ball.json

"$tree/bin/bevel" plan "$ball" --nodes 20000 --out planned.json
if [ -e "$build/bin/bevel-verify" ]; then
    "$tree/bin/bevel-verify" "$ball" planned.json | grep "is valid"
fi
"$tree/bin/bevel-benchmark" --help >/dev/null
ldd "$tree/bin/bevel" | grep -c "libbevel.* => $tree/" | grep -x 2
ls "$tree"/share/man/man1/bevel{,-plan}.1 "$tree"/share/bevel/schemas/problem.schema.json
if grep -rIlF -e "$root" -e "$work" "$tree"; then
    exit 1
fi

cmake -G Ninja -S "$root/tests/install/project" -B project -DCMAKE_PREFIX_PATH="$tree"
cmake --build project
ctest --test-dir project --output-on-failure --no-tests=error

export PKG_CONFIG_PATH=$tree/lib/pkgconfig
read -ra flags < <(pkg-config --cflags --libs bevel_scene)
cc "$root/examples/plan_file.c" "${flags[@]}" -o shared
LD_LIBRARY_PATH=$tree/lib ./shared "$ball" results.json | grep solved
rm "$tree"/lib/*.so*
read -ra flags < <(pkg-config --static --cflags --libs bevel_scene)
cc "$root/examples/plan_file.c" "${flags[@]}" -o static
./static "$ball" results.json | grep solved
