#!/usr/bin/env bash
# Usage: headers.sh COMPILER SOURCE_DIR
# All of the planner's headers compile in one file, and no two share an include guard.
set -euo pipefail
cd "$2"
# A body is included once for each instruction set, after that set's own definitions.
mapfile -t headers < <(find planner -name '*.h' ! -name '*body.h' | sort)
twice=$(grep -h -m 1 '^#ifndef' "${headers[@]}" | sort | uniq -d)
[ -z "$twice" ] || { echo "An include guard is used twice: $twice" && exit 1; }
printf '#include "%s"\n' "${headers[@]}" |
    "$1" -std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -I. -fsyntax-only -x c -
