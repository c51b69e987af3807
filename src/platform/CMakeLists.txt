# The kernel tests link these files without the rest of the solver.
set(runtime gpu.cpp launcher.cpp mpi_session.cpp runtime.cpp)
target_sources(sotto PRIVATE ${runtime} profiler.cpp)
set_source_files_properties(${runtime} TARGET_DIRECTORY sotto PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
