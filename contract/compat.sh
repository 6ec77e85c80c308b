#!/usr/bin/env bash
# Fails if the Go API in the working tree would break a program written for a release.
# Usage, from the repository's root: compat.sh revision
set -euo pipefail

released=$1
if ! git cat-file -e "$released^{commit}" 2>/dev/null; then
  echo "This clone lacks the release $released: run git fetch --unshallow." >&2
  exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
module=$(go list -m)
git archive "$released" | tar -x -C "$work"
(cd "$work" && apidiff -m -w released.api "$module")

# apidiff exits with 0 whatever it finds.
breaks=$(apidiff -m -incompatible "$work/released.api" "$module" 2> >(grep -v '^Ignoring internal package' >&2))
if [ -n "$breaks" ]; then
  printf 'Incompatible changes since %s:\n%s\n' "$released" "$breaks"
  exit 1
fi
echo "The Go API is compatible with $released."
