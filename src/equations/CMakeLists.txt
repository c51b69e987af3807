target_sources(sotto PRIVATE
  diffusion.cpp
  disturbance.cpp
  flow_quantities.cpp
  quantity.cpp
  flow_solver.cpp
  momentum_filter.cpp
  potential_solver.cpp)
