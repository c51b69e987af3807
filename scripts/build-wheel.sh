#!/usr/bin/env bash
# Builds a wheel that carries its libraries and suits any processor, into BUILD_FOLDER/dist.
# LEVELS, such as "baseline;x86-64-v3", names the instruction sets to choose from.
# usage: build-wheel.sh BUILD_FOLDER [CMAKE_OPTION ...]
set -euo pipefail
scripts=$(realpath "$(dirname "$0")")
build=$(realpath -m "$1")
shift
[[ $(uname -m) == x86_64 ]] && all="baseline;x86-64-v3;x86-64-v4" || all=baseline

settings=(--config-settings "build-dir=$build")
for option in "-DSOTTO_LEVELS=${LEVELS:-$all}" "$@"; do
  settings+=(--config-settings "cmake.define.${option#-D}")
done
rm -rf "$build/bare" "$build/dist"
"$scripts/python.sh" wheel -m pip wheel --verbose --no-deps --no-build-isolation "${settings[@]}" \
  --wheel-dir "$build/bare" "$scripts/.." 2>&1 | sed -u '/^ *-- /d'

# auditwheel looks for patchelf on the PATH, and must leave the choice of a solver to the loader.
tools=$("$scripts/python.sh" wheel -c 'import sysconfig; print(sysconfig.get_path("scripts"))')
PATH=$tools:$PATH "$scripts/python.sh" wheel -m auditwheel repair --exclude libsotto-solver.so \
  --wheel-dir "$build/dist" "$build"/bare/*.whl 2> "$build/repair.log" ||
  { cat "$build/repair.log" >&2; exit 1; }
echo "The wheel is $(echo "$build"/dist/*.whl)"
