# sotto_get_kokkos(RESULT BACKEND [ARCHITECTURE]) builds Debian's Kokkos, once, and gives its prefix.
function(sotto_get_kokkos result)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/build-kokkos.sh ${ARGN}
                  OUTPUT_VARIABLE prefix OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${result} ${prefix} PARENT_SCOPE)
endfunction()

# Debian's binary Kokkos has no threads, so where we may get our own, we do not look in the system.
if(SOTTO_GET_KOKKOS)
  find_package(Kokkos QUIET NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
  if(NOT Kokkos_FOUND)
    sotto_get_kokkos(Kokkos_ROOT openmp)
  endif()
endif()
find_package(Kokkos QUIET)
find_package(KokkosKernels QUIET HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/../../..)
if(NOT Kokkos_FOUND OR NOT KokkosKernels_FOUND)
  message(FATAL_ERROR "sotto needs Kokkos and Kokkos-Kernels, 3.4 or later. Name their prefix in "
                      "CMAKE_PREFIX_PATH, or pass -DSOTTO_GET_KOKKOS=ON to have them built.")
endif()

find_package(fmt REQUIRED)
include(MpiAndHdf5)
if(NOT SOTTO_DEVICE_BUILD)
  find_package(CLI11 REQUIRED)
  find_package(tomlplusplus REQUIRED)
  find_package(muparser REQUIRED)
  find_package(nlohmann_json REQUIRED)
endif()
