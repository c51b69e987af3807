target_sources(sotto PRIVATE
  account.cpp
  clock.cpp
  diagnostics.cpp
  failure.cpp
  newton.cpp
  report.cpp
  saved_state.cpp
  simulation.cpp
  stepper.cpp)
