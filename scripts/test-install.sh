#!/usr/bin/env bash
# Installs a build into a scratch folder, moves it, and uses the command and the library from there.
# usage: test-install.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
source=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/first" > /dev/null
mv first prefix
if find prefix -type f -executable -exec readelf -d {} + 2> /dev/null | grep -F "$build"; then
  echo "an installed program still looks in the build folder" >&2
  exit 1
fi
prefix/bin/sotto run taylor-vortex --cells 8,8 --end 0.01 --output out | grep "Finished at t = 0.01"
for program in "$build"/lib/sotto/sotto-*; do
  [[ ! -e $program ]] || prefix/bin/sotto info | grep -E "^${program##*-} +[^ ]" | grep -v "not built"
done

for example in examples/shear-layer tests/data/release-5ec8696/example; do
  rm -rf example
  cp -r "$source/$example" example
  cmake -S example -B example/build -DCMAKE_PREFIX_PATH="$scratch/prefix" > /dev/null
  cmake --build example/build > /dev/null
  example/build/shear_layer | grep -F "u = 0.674 at y = 0.25, t = 1"
done
