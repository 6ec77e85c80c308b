#!/usr/bin/env bash
# Prints how openapi.yaml has changed since a revision, and fails if that breaks a client.
# Usage, from the repository's root: breaking.sh revision
set -euo pipefail

base=$1
if ! git cat-file -e "$base^{commit}" 2>/dev/null; then
  echo "This clone lacks the revision $base: check it, or run git fetch --unshallow." >&2
  exit 1
fi

accepted=$(dirname "$0")/accepted-breaks.txt
old=$(mktemp)
trap 'rm -f "$old"' EXIT
git show "$base:openapi.yaml" >"$old"

if ! report=$(oasdiff breaking "$old" openapi.yaml --fail-on WARN --err-ignore "$accepted" --warn-ignore "$accepted"); then
  printf 'Breaking changes since %s:\n%s\n\n' "$base" "$report"
  echo "Undo each one. If it corrects a wrong contract, list it in $accepted instead."
  exit 1
fi

changes=$(oasdiff changelog "$old" openapi.yaml --format json)
if [ "$changes" != "[]" ]; then
  oasdiff changelog "$old" openapi.yaml
fi
echo "No breaking change since $base."
