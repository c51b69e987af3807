target_sources(sotto PRIVATE
  accuracy.cpp clock.cpp control.cpp extrapolation.cpp foresight.cpp resolution.cpp steadiness.cpp)
