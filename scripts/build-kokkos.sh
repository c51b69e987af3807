#!/usr/bin/env bash
# Builds Kokkos and Kokkos-Kernels once, outside the checkout, and prints where they are installed.
# usage: build-kokkos.sh
set -euo pipefail

cache=${SOTTO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sotto}
source=$cache/kokkos-3.4.01-source
prefix=$cache/kokkos-3.4.01-openmp

build() {
  local name=$1
  shift
  cmake -G Ninja -S "$source/$name" -B "$prefix/build/$name" -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_CXX_EXTENSIONS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON "$@" &&
    cmake --build "$prefix/build/$name" --target install
}

if [[ ! -e $prefix/complete ]]; then
  "$(dirname "$0")/get-kokkos-source.sh" "$source"
  echo "Building Kokkos and Kokkos-Kernels in $prefix (about a minute, once)" >&2
  rm -rf "$prefix"
  mkdir -p "$prefix"
  if ! { build kokkos -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON &&
         build kokkos-kernels -DKokkosKernels_ADD_DEFAULT_ETI=OFF; } > "$prefix/build.log" 2>&1; then
    tail -n 30 "$prefix/build.log" >&2
    echo "Kokkos did not build; the whole log is $prefix/build.log" >&2
    exit 1
  fi
  rm -rf "$prefix/build"
  touch "$prefix/complete"
fi
echo "$prefix"
