#!/usr/bin/env bash
# Usage: audit.sh COMPILED
# Audits the axioms of every theory in proofs/checker, as the build left them in COMPILED.
set -euo pipefail
proofs=$(cd "$(dirname "$0")/../../proofs" && pwd)
compiled=${1:?folder of compiled theories}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp "$compiled"/*.vo "$proofs"/checker/*.v "$work"
"$proofs/coq/audit.sh" "$work"

# Only Extract.v, which is listed as trusted, may put OCaml in the place of a definition.
if grep -nE '^\s*Extract(ion)? ' --exclude Extract.v "$proofs"/checker/*.v; then
    exit 1
fi
