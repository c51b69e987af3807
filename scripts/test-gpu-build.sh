#!/usr/bin/env bash
# Checks what can be checked of a build's GPU back ends, with or without a GPU.
# usage: test-gpu-build.sh BUILD_FOLDER BACKEND...
set -euo pipefail
build=$(realpath "$1")
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
sotto=$build/bin/sotto
tiny=(run taylor-vortex --cells 8,8 --end 0.01 --overwrite --output "$scratch/out")

for backend in "$@"; do
  tests=$build/backends/$backend/tests/kernels/kernel_tests
  test -x "$tests"
  if "$sotto" info | grep -E "^$backend +built, but"; then
    status=0
    "$sotto" "${tiny[@]}" --backend "$backend" 2> "$scratch/said" || status=$?
    cat "$scratch/said"
    [[ $status == 2 && $(wc -l < "$scratch/said") == 1 ]]
    passed_over=$backend
  else
    "$tests"
    "$sotto" crosscheck "$backend"
    usable=$backend
  fi
done
"$sotto" "${tiny[@]}" --backend auto > "$scratch/said" 2>&1
grep -E "on ${usable:+(cuda|hip)|}openmp with" "$scratch/said"
[[ -n ${usable:-} ]] || grep "running on the CPU, since .*the $passed_over back end is built" "$scratch/said"
