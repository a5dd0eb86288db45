#!/usr/bin/env bash
# Usage: compare.sh BUILD_FOLDER [--record]
# Compares the libraries, built with debug information, with each release's baselines: the first's
# are here, and later ones are in folders named by version. Only new functions, new enumerators and
# fields past the end of a struct that begins with `size` pass. --record adds this version's folder.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=${here%/tests/abi}
if [ "$(uname -m)" != x86_64 ]; then
    echo "The baselines are for x86-64."
    exit 77
fi

for library in libbevel libbevel_scene; do
    now=$1/$library.abi
    abidw --headers-dir "$root/capi/include" --drop-private-types --exported-interfaces-only \
        --drop-undefined-syms --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed \
        --no-parameter-names --type-id-style hash "$1/lib/$library.so" |
        sed -E "s|(<abi-instr .*path=')[^']*/([^/']*')|\1\2|" >"$now"
    # Without debug information any two builds would look alike.
    grep -q "<class-decl name='bevel_result' size-in-bits" "$now"
    if [ "${2:-}" = --record ]; then
        built=$(readlink -f "$1/lib/$library.so")
        recorded=$here/${built##*.so.}/$library.abi
        if [ -e "$recorded" ]; then
            echo "$recorded is a release's, and stays. Raise the version in core.h." >&2
            exit 1
        fi
        install -D -m 644 "$now" "$recorded"
    fi
    while read -r baseline; do
        /usr/bin/python3 "$here/as_released.py" "$baseline" "$now" >"$now.released"
        abidiff --no-added-syms "$baseline" "$now.released"
    done < <(find "$here" -name "$library.abi")
    echo "$library keeps its binary interface."
done
