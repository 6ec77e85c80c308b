#!/usr/bin/env bash
# Prints how openapi.yaml changed, and fails if that breaks a client.
# Usage, from the repository's root: breaking.sh [base revision]
#
# The default base is every committed version of the spec. A branch would not
# do, because CI checks main itself, and the previous commit would miss a break
# that has another commit on top.
set -euo pipefail

if [ $# -gt 0 ]; then
  bases=$1
elif [ "$(git rev-parse --is-shallow-repository)" = true ]; then
  echo "This clone lacks the spec's history: run git fetch --unshallow, or set BASE." >&2
  exit 1
else
  bases=$(git log --format=%h -- openapi.yaml)
fi

old=$(mktemp)
trap 'rm -f "$old"' EXIT
compared=0
for base in $bases; do
  git show "$base:openapi.yaml" >"$old"
  if cmp -s "$old" openapi.yaml; then continue; fi
  if [ $compared = 0 ]; then
    echo "Changes since $base:"
    oasdiff changelog "$old" openapi.yaml
  fi
  compared=$((compared + 1))
  accepted=$(dirname "$0")/accepted-breaks.txt
  if ! report=$(oasdiff breaking "$old" openapi.yaml --fail-on WARN --err-ignore "$accepted" --warn-ignore "$accepted"); then
    printf 'Breaking changes since %s:\n%s\n' "$base" "$report"
    exit 1
  fi
done
echo "No breaking change. Earlier versions compared: $compared."
