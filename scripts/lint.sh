#!/usr/bin/env bash
# Runs the linters on all code, tests included (but for mypy). Any warning is an error.
# usage: lint.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/.."

git ls-files -z '*.py' | xargs -0 scripts/python.sh lint -m ruff format --diff --quiet
git ls-files -z '*.py' | xargs -0 scripts/python.sh lint -m ruff check --quiet
git ls-files -z '*.py' ':!tests/' ':!python/tests/' | xargs -0 scripts/python.sh lint -m mypy

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.cpp' | xargs -0 -n 1 -P "$(nproc)" clang-tidy -p "$1" --quiet \
  --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-ignored-optimization-argument \
  2> >(grep -v 'warnings\? generated' >&2)
echo "Lint is clean."
