add_library(sotto_bench STATIC bench.cpp)
sotto_cold_target(sotto_bench)
target_link_libraries(sotto_bench PRIVATE sotto_run)
