#!/usr/bin/env bash
# Builds Kokkos and Kokkos-Kernels once, outside the checkout, and prints where they are installed.
# usage: build-kokkos.sh [openmp | cuda ARCHITECTURE | hip ARCHITECTURE]
set -euo pipefail

backend=${1:-openmp}
architecture=${2:-}
cache=${SOTTO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sotto}
pristine=$cache/kokkos-3.4.01-source
prefix=$cache/kokkos-3.4.01-$backend${architecture:+-$architecture}
source=$prefix/build/source

# Kokkos 3.4 predates CUDA 13, which dropped sm_35 and changed three interfaces.
adapt_to_cuda_13() {
  local cuda=$source/kokkos/core/src/Cuda
  sed -i 's/^default_arch="sm_35"/default_arch="sm_80"/' "$source/kokkos/bin/nvcc_wrapper"
  sed -i 's/^#if (CUDA_VERSION < 11100)/#if 1/' "$cuda/Kokkos_Cuda_Half.hpp"
  sed -i 's/&cuda_node, 1))/\&cuda_node, nullptr, 1))/' "$cuda/Kokkos_Cuda_Graph_Impl.hpp"
  sed -i '/cudaMemPrefetchAsync/s/space.cuda_device(),/(cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}), 0,/' \
    "$cuda/Kokkos_CudaSpace.cpp"
}

choose_options() {
  common=()
  kokkos=(-DKokkos_ENABLE_SERIAL=ON)
  kernels=(-DKokkosKernels_ADD_DEFAULT_ETI=OFF)
  if [[ -n $architecture ]]; then
    if ! grep -q "KOKKOS_ARCH_OPTION($architecture " "$source/kokkos/cmake/kokkos_arch.cmake"; then
      echo "Kokkos 3.4 does not know the architecture $architecture; see docs/gpu.md" >&2
      exit 1
    fi
    # One translation unit compiles several times faster with a GPU compiler.
    kokkos+=("-DKokkos_ARCH_$architecture=ON" -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)
    kernels+=(-DCMAKE_UNITY_BUILD=ON)
    sed -i 's/<< Impl::human_memory_size/<< ::Kokkos::Impl::human_memory_size/' \
      "$source/kokkos/core/src/impl/Kokkos_Error.cpp"
    sed -i 's/\([( ]\)Experimental::RawMemory/\1::Kokkos::Experimental::RawMemory/' \
      "$source/kokkos/core/src/impl/Kokkos_HostSpace.cpp"
  fi
  case "$backend" in
    openmp) kokkos+=(-DKokkos_ENABLE_OPENMP=ON) ;;
    cuda)
      (($(nvcc --version | sed -n 's/.*release \([0-9]*\).*/\1/p') < 13)) || adapt_to_cuda_13
      install -D "$source/kokkos/bin/nvcc_wrapper" "$prefix/bin/nvcc_wrapper"
      common=("-DCMAKE_CXX_COMPILER=$prefix/bin/nvcc_wrapper")
      kokkos+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON)
      kernels+=(-DKokkosKernels_ENABLE_TPL_CUBLAS=OFF -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF) ;;
    hip)
      common=(-DCMAKE_CXX_COMPILER=hipcc)
      kokkos+=(-DKokkos_ENABLE_HIP=ON) ;;
    *) echo "build-kokkos.sh: unknown back end '$backend'" >&2; exit 2 ;;
  esac
}

build() {
  local name=$1
  shift
  cmake -G Ninja -S "$source/$name" -B "$prefix/build/$name" -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_CXX_EXTENSIONS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON "${common[@]}" "$@" &&
    cmake --build "$prefix/build/$name" --target install
}

if [[ ! -e $prefix/complete ]]; then
  "$(dirname "$0")/get-kokkos-source.sh" "$pristine"
  echo "Building Kokkos and Kokkos-Kernels in $prefix (a minute or two, once)" >&2
  rm -rf "$prefix"
  mkdir -p "$prefix/build"
  cp -r "$pristine" "$source"
  choose_options
  if ! { build kokkos "${kokkos[@]}" && build kokkos-kernels "${kernels[@]}"; } > "$prefix/build.log" 2>&1; then
    tail -n 30 "$prefix/build.log" >&2
    echo "Kokkos did not build; the whole log is $prefix/build.log" >&2
    exit 1
  fi
  rm -rf "$prefix/build"
  touch "$prefix/complete"
fi
echo "$prefix"
