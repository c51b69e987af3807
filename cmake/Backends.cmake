# A Kokkos program holds one GPU back end, and aborts where that GPU is absent. So each GPU back end
# is a build of its own, of the kernels and the driver alone, into a shared library. src/cli links a
# program to each, and `sotto` hands over to the one that works.
include(ExternalProject)

function(sotto_add_backend backend kokkos)
  set(build ${PROJECT_BINARY_DIR}/backends/${backend})
  set(library ${PROJECT_BINARY_DIR}/lib/sotto/libsotto-${backend}.so)
  sotto_read_kokkos(${kokkos})
  sotto_kernels_for(kernels ${kokkos})
  message(STATUS "The ${backend} back end uses Kokkos ${kokkos_version} in ${kokkos_prefix} (${kokkos_arch})")

  # Given another compiler, CMake would empty the cache and with it forget our arguments.
  if(NOT kokkos STREQUAL "${SOTTO_CONFIGURED_${backend}}")
    file(REMOVE_RECURSE ${build} ${build}-steps)
    set(SOTTO_CONFIGURED_${backend} ${kokkos} CACHE INTERNAL "")
  endif()

  set(choices "")
  foreach(name CMAKE_C_COMPILER CMAKE_PREFIX_PATH fmt_DIR GTest_DIR GTest_ROOT SOTTO_TESTS
               SOTTO_MPI_INCLUDES SOTTO_MPI_LIBRARIES)
    string(REPLACE ";" "|" value "${${name}}")
    list(APPEND choices "-D${name}=${value}")
  endforeach()
  # CMake tries the compiler without Kokkos's flags, and nvcc_wrapper then names an architecture
  # that newer CUDAs have dropped.
  file(READ ${kokkos}/KokkosTargets.cmake targets)
  if(targets MATCHES "[:;](-arch=sm_[0-9a-z]+)")
    list(APPEND choices "-DCMAKE_CXX_FLAGS=$ENV{CXXFLAGS} ${CMAKE_MATCH_1}")
  endif()
  # hipcc refuses a call from device code to host code unasked; nvcc only warns.
  set(strict "-Werror cross-execution-space-call")
  if(SOTTO_WERROR)
    string(APPEND strict " -Xptxas -warn-spills,-Werror")
  endif()
  ExternalProject_Add(sotto_${backend}_build
    SOURCE_DIR ${PROJECT_SOURCE_DIR} BINARY_DIR ${build} PREFIX ${build}-steps LIST_SEPARATOR |
    CMAKE_ARGS --log-level=WARNING --no-warn-unused-cli ${choices}
               -DSOTTO_DEVICE_BUILD=ON -DSOTTO_UNITY=ON -DSOTTO_NATIVE=OFF -DSOTTO_MPI=${SOTTO_WITH_MPI}
               -DSOTTO_DEVICE_LIBRARY=${library} -DCMAKE_BUILD_TYPE=Release
               -DCMAKE_CXX_COMPILER=${kokkos_compiler} -DKokkos_DIR=${kokkos} -DKokkosKernels_DIR=${kernels}
    BUILD_COMMAND ${CMAKE_COMMAND} -E env "NVCC_APPEND_FLAGS=${strict} ${SOTTO_CUDA_FLAGS}"
                  ${CMAKE_COMMAND} --build ${build}
    BUILD_ALWAYS ON BUILD_BYPRODUCTS ${library} INSTALL_COMMAND "" USES_TERMINAL_BUILD ON
    STEP_TARGETS configure)
  add_library(sotto_${backend}_solver SHARED IMPORTED GLOBAL)
  set_target_properties(sotto_${backend}_solver PROPERTIES IMPORTED_LOCATION ${library})
  add_dependencies(sotto_${backend}_solver sotto_${backend}_build)
endfunction()

foreach(backend IN LISTS SOTTO_GPU_BACKENDS)
  sotto_add_backend(${backend} ${SOTTO_KOKKOS_${backend}})
endforeach()

# Where the only Kokkos is a GPU's, the command itself is linked to that solver.
if(NOT TARGET sotto)
  list(GET SOTTO_GPU_BACKENDS 0 backend)
  add_library(sotto INTERFACE)
  target_link_libraries(sotto INTERFACE sotto_${backend}_solver)
  target_link_options(sotto INTERFACE LINKER:--allow-shlib-undefined)
endif()
