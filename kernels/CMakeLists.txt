# Kernels that run in every iteration.
set(hot
  diagnostics/exchange.cpp diagnostics/speeds.cpp diagnostics/totals.cpp
  mesh/field.cpp mesh/halo.cpp mesh/tiles.cpp
  physics/advance.cpp physics/energy.cpp physics/heating.cpp physics/induction.cpp
  physics/momentum.cpp physics/potential.cpp physics/pressure.cpp physics/properties.cpp
  physics/transport.cpp
  solvers/anderson.cpp solvers/blas.cpp solvers/columns.cpp solvers/helmholtz.cpp solvers/krylov.cpp
  solvers/multigrid.cpp solvers/predictor.cpp solvers/transfer.cpp)
# The rest is not vectorised, which compiles several times faster.
set(cold
  diagnostics/derived.cpp diagnostics/wall_flux.cpp mesh/mesh.cpp mesh/team.cpp
  operators/arithmetic.cpp physics/start.cpp solvers/bicgstab.cpp solvers/hierarchy.cpp
  solvers/nodes.cpp)

add_library(sotto_kernels STATIC ${hot} ${cold})
sotto_target(sotto_kernels)
target_link_libraries(sotto_kernels PUBLIC Kokkos::kokkoskernels Kokkos::kokkos)

set_source_files_properties(${cold} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
target_compile_options(sotto_kernels PRIVATE -fno-math-errno -fno-trapping-math)
if(SOTTO_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag("-march=native" has_native)
  check_cxx_compiler_flag("-mprefer-vector-width=512" has_wide_vectors)
  target_compile_options(sotto_kernels PRIVATE $<$<BOOL:${has_native}>:-march=native>
                         $<$<BOOL:${has_wide_vectors}>:-mprefer-vector-width=512>)
endif()
