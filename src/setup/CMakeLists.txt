target_sources(sotto PRIVATE
  decomposition.cpp
  frame.cpp
  initial_state.cpp
  foresight.cpp
  model.cpp
  projection.cpp
  remarks.cpp
  surroundings.cpp)
