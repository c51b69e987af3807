add_library(sotto STATIC
  clock.cpp decomposition.cpp diagnostics.cpp diffusion.cpp failure.cpp flow_solver.cpp frame.cpp
  initial_state.cpp account.cpp model.cpp newton.cpp potential_solver.cpp projection.cpp report.cpp
  runtime.cpp saved_state.cpp simulation.cpp stepper.cpp surroundings.cpp)
sotto_cold_target(sotto)
# Parsing Kokkos takes longer than compiling any one of these files.
set_target_properties(sotto PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
target_link_libraries(sotto PUBLIC sotto_case PRIVATE sotto_io sotto_kernels fmt::fmt)
target_compile_definitions(sotto PRIVATE SOTTO_VERSION="${PROJECT_VERSION}")
