#!/usr/bin/env bash
# Runs Python with the packages that a job needs, or with no arguments only installs them.
# They go into a virtual environment outside the checkout. SOTTO_PYTHON, if set, is used as it is.
# usage: python.sh plot|module|wheel|docs|test|lint [ARGUMENT ...]
set -euo pipefail

scripts=$(dirname "$0")
requirements=$scripts/../python/requirements
environment=${SOTTO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sotto}/python
job=${1:-}
if [[ ! -e $requirements/$job.txt ]]; then
  echo "python.sh: unknown job '$job'" >&2
  exit 2
fi
shift

create() {
  "$scripts/install-packages.sh" python
  for base in /usr/bin/python3 python3; do
    if "$base" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2> /dev/null; then
      "$base" -m venv --clear "$environment"
      return
    fi
  done
  echo "Install Python 3.11 or later with its venv module, or name in SOTTO_PYTHON one that has" >&2
  echo "the packages in python/requirements/$job.txt" >&2
  exit 1
}

install() {
  local wanted record=$environment/$job.installed
  wanted=$(cat "$requirements"/*.txt)
  [[ -x $environment/bin/python && -e $environment/bin/pip ]] || create
  [[ -e $record && $(< "$record") == "$wanted" ]] && return
  echo "Installing the Python packages to $job with, in $environment (once)" >&2
  if ! "$environment/bin/python" -m pip install --quiet --disable-pip-version-check \
    --only-binary :all: --requirement "$requirements/$job.txt" >&2; then
    echo "pip could not install the packages in python/requirements/$job.txt. Name in" >&2
    echo "SOTTO_PYTHON a Python that has them, or try again with a network." >&2
    exit 1
  fi
  echo "$wanted" > "$record"
}

[[ -n ${SOTTO_PYTHON:-} ]] || install
(($# == 0)) || exec "${SOTTO_PYTHON:-$environment/bin/python}" "$@"
