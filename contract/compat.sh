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
apidiff -m -incompatible "$work/released.api" "$module" >"$work/changes" 2> >(grep -v '^Ignoring internal package' >&2)
accepted=$(dirname "$0")/accepted-go-breaks.txt
breaks=$(grep -vxFf "$accepted" "$work/changes") || [ $? -eq 1 ] # 1 means that no line is left.
if [ -n "$breaks" ]; then
  printf 'Incompatible changes since %s:\n%s\n\n' "$released" "$breaks"
  echo "Undo each one. If users gain by it, copy its line to $accepted, and give the step in CHANGELOG.md."
  exit 1
fi
echo "The Go API is compatible with $released."
