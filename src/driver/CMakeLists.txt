target_sources(sotto PRIVATE
  checkpoint.cpp direct.cpp failure.cpp newton.cpp scheme.cpp simulation.cpp stepper.cpp)
