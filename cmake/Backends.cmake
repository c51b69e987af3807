# A Kokkos program holds one GPU back end, and aborts where that GPU is absent. So each GPU back end
# is a build of its own, of the kernels and the driver alone, into a shared library. src/cli links a
# program to each, and `sotto` hands over to the one that works.
include(ExternalProject)

# Sets `result` to Kokkos's name for this machine's GPU, or to nothing.
function(sotto_find_gpu backend result)
  if(backend STREQUAL "cuda")
    execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                    OUTPUT_VARIABLE listing ERROR_QUIET)
    set(names 7.0 VOLTA70 7.5 TURING75 8.0 AMPERE80 8.6 AMPERE86 8.9 ADA89 9.0 HOPPER90)
  else()
    execute_process(COMMAND rocm_agent_enumerator OUTPUT_VARIABLE listing ERROR_QUIET)
    set(names gfx906 VEGA906 gfx908 VEGA908 gfx90a AMD_GFX90A gfx942 AMD_GFX942)
  endif()
  set(${result} "" PARENT_SCOPE)
  while(names)
    list(POP_FRONT names code name)
    string(FIND "${listing}" ${code} position)
    if(position GREATER_EQUAL 0)
      set(${result} ${name} PARENT_SCOPE)
    endif()
  endwhile()
endfunction()

function(sotto_add_backend backend kokkos compiler)
  set(build ${PROJECT_BINARY_DIR}/backends/${backend})
  set(library ${PROJECT_BINARY_DIR}/lib/sotto/libsotto-${backend}.so)
  string(REPLACE ";" "|" prefixes "${kokkos};${CMAKE_PREFIX_PATH}")
  # hipcc refuses a call from device code to host code unasked; nvcc only warns.
  set(strict "-Werror cross-execution-space-call")
  if(SOTTO_WERROR)
    string(APPEND strict " -Xptxas -warn-spills,-Werror")
  endif()
  ExternalProject_Add(sotto_${backend}_build
    SOURCE_DIR ${PROJECT_SOURCE_DIR} BINARY_DIR ${build} PREFIX ${build}-steps LIST_SEPARATOR |
    CMAKE_ARGS --log-level=WARNING -DSOTTO_DEVICE_BUILD=ON -DSOTTO_UNITY=ON -DSOTTO_NATIVE=OFF
               -DSOTTO_TESTS=${SOTTO_TESTS} -DSOTTO_MPI=${SOTTO_WITH_MPI}
               -DSOTTO_DEVICE_LIBRARY=${library} -DCMAKE_BUILD_TYPE=Release
               -DCMAKE_CXX_COMPILER=${compiler} -DCMAKE_PREFIX_PATH=${prefixes}
    BUILD_COMMAND ${CMAKE_COMMAND} -E env "NVCC_APPEND_FLAGS=${strict} ${SOTTO_CUDA_FLAGS}"
                  ${CMAKE_COMMAND} --build ${build}
    BUILD_ALWAYS ON BUILD_BYPRODUCTS ${library} INSTALL_COMMAND "" USES_TERMINAL_BUILD ON)
  add_library(sotto_${backend}_solver SHARED IMPORTED GLOBAL)
  set_target_properties(sotto_${backend}_solver PROPERTIES IMPORTED_LOCATION ${library})
  add_dependencies(sotto_${backend}_solver sotto_${backend}_build)
endfunction()

set(unknown ${SOTTO_BACKENDS})
list(REMOVE_ITEM unknown openmp cuda hip)
if(unknown)
  message(FATAL_ERROR "SOTTO_BACKENDS: there is no back end '${unknown}'; choose from openmp;cuda;hip")
endif()

set(SOTTO_GPU_BACKENDS "")
set(backends cuda nvcc AMPERE80 hip hipcc VEGA908)
while(backends)
  list(POP_FRONT backends backend compiler_name usual_architecture)
  string(TOUPPER ${backend} gpu)
  set(kokkos "${SOTTO_${gpu}_KOKKOS}")
  set(architecture "${SOTTO_${gpu}_ARCH}")
  find_program(SOTTO_${gpu}_COMPILER ${compiler_name})
  set(compiler ${SOTTO_${gpu}_COMPILER})
  if(compiler AND NOT architecture)
    sotto_find_gpu(${backend} architecture)
  endif()

  if(NOT SOTTO_BACKENDS)
    if(NOT compiler OR NOT architecture OR SOTTO_CHECKED)
      continue()
    elseif(NOT kokkos AND NOT (SOTTO_GET_KOKKOS AND architecture MATCHES "^(VOLTA|TURING|AMPERE|VEGA)"))
      message(WARNING "Found a ${architecture} GPU. To use it, name its Kokkos in SOTTO_${gpu}_KOKKOS.")
      continue()
    endif()
  elseif(NOT backend IN_LIST SOTTO_BACKENDS)
    continue()
  elseif(NOT compiler)
    message(FATAL_ERROR "The ${backend} back end needs ${compiler_name}, which is not on the PATH.")
  endif()

  if(NOT kokkos)
    if(NOT architecture)
      set(architecture ${usual_architecture})
    endif()
    sotto_get_kokkos(kokkos ${backend} ${architecture})
  endif()
  if(backend STREQUAL "cuda")
    set(compiler ${kokkos}/bin/nvcc_wrapper)
  endif()
  sotto_add_backend(${backend} ${kokkos} ${compiler})
  list(APPEND SOTTO_GPU_BACKENDS ${backend})
endwhile()
