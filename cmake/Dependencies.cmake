find_package(Kokkos QUIET)
find_package(KokkosKernels QUIET HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/../../..)
if(NOT Kokkos_FOUND OR NOT KokkosKernels_FOUND)
  message(FATAL_ERROR "sotto needs Kokkos and Kokkos-Kernels, 3.4 or later. Name their prefix in "
                      "CMAKE_PREFIX_PATH, or run `make`, which builds them.")
endif()

find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
