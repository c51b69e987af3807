target_sources(sotto PRIVATE
  account.cpp
  accuracy.cpp
  clock.cpp
  extrapolation.cpp
  steadiness.cpp
  diagnostics.cpp
  failure.cpp
  newton.cpp
  report.cpp
  saved_state.cpp
  simulation.cpp
  stepper.cpp)
