add_library(sotto_run STATIC
  closing_report.cpp console.cpp ledger.cpp loop.cpp memory.cpp output_forecast.cpp profile.cpp
  record_series.cpp recorder.cpp run.cpp schedule.cpp signals.cpp snapshot_series.cpp text.cpp)
sotto_cold_target(sotto_run)
target_link_libraries(sotto_run PRIVATE sotto_case sotto_io fmt::fmt nlohmann_json::nlohmann_json)
