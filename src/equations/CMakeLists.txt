target_sources(sotto PRIVATE
  diffusion.cpp
  flow_solver.cpp
  momentum_filter.cpp
  potential_solver.cpp)
