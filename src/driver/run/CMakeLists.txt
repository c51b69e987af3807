add_library(sotto_run STATIC
  console.cpp ledger.cpp loop.cpp memory.cpp recorder.cpp report.cpp run.cpp schedule.cpp
  signals.cpp snapshot_series.cpp text.cpp)
sotto_cold_target(sotto_run)
target_link_libraries(sotto_run PRIVATE sotto sotto_case sotto_io fmt::fmt)
