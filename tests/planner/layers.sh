#!/usr/bin/env bash
# Usage: layers.sh SOURCE_DIR
# Each of the planner's folders includes only those above it in docs/architecture.md, and the engines
# see neither the kinds of obstacle nor the shape of the goal.
set -euo pipefail
cd "$1/planner"
# shellcheck disable=SC2016
mapfile -t folders < <(sed -n '/^## Inside the planner/,/^## The world/s/^| `\(\w*\)\/` |.*/\1/p' \
    ../docs/architecture.md)
status=0
for folder in */; do
    [[ " ${folders[*]} " == *" ${folder%/} "* ]] || { echo "$folder is not listed" && status=1; }
done
allowed=
for folder in "${folders[@]}"; do
    allowed+="${allowed:+|}$folder"
    if grep -rnP "^#include \"(?!planner/($allowed)/)" "$folder"; then status=1; fi
done
if grep -rnE --exclude-dir={world,task,verify} \
    'BV_OBSTACLE_(MASK|SHAPE|DISTANCE|YES_NO)|goal(\.|->)(position|tolerance|mask|deeper)\b' .; then
    status=1
fi
exit $status
