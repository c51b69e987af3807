target_sources(sotto PRIVATE
  mpi_session.cpp
  profiler.cpp
  runtime.cpp)
