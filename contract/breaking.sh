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

accepted=$(dirname "$0")/accepted-breaks.txt
old=$(mktemp)
trap 'rm -f "$old"' EXIT

print_changes() {
  git show "$1:openapi.yaml" >"$old"
  changes=$(oasdiff changelog "$old" openapi.yaml --format json)
  if [ "$changes" = "[]" ]; then
    echo "The spec differs from $1 only in ways that no client notices, such as its wording."
    return
  fi
  echo "Changes since $1:"
  oasdiff changelog "$old" openapi.yaml
}

compared=()
for base in $bases; do
  git show "$base:openapi.yaml" >"$old"
  if cmp -s "$old" openapi.yaml; then continue; fi
  compared+=("$base")
  if ! report=$(oasdiff breaking "$old" openapi.yaml --fail-on WARN --err-ignore "$accepted" --warn-ignore "$accepted"); then
    printf 'Breaking changes since %s:\n%s\n\n' "$base" "$report"
    echo "Undo each one. If it corrects a wrong contract, list it in $accepted instead."
    exit 1
  fi
done

if [ ${#compared[@]} -gt 0 ]; then
  print_changes "${compared[0]}"
fi
echo "No breaking change. Earlier versions compared: ${#compared[@]}."
