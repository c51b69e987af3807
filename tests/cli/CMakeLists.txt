sotto_test(cli_test
  SOURCES backend_test.cpp commands_test.cpp profile_test.cpp harness.cpp resume_test.cpp
    start_test.cpp
  LIBRARIES sotto_run sotto sotto_io sotto_case nlohmann_json::nlohmann_json GTest::gtest_main)
target_compile_definitions(cli_test PRIVATE SOTTO_COMMAND="$<TARGET_FILE:sotto_cli>")
add_dependencies(cli_test sotto_cli)

add_library(listening_tool MODULE listening_tool.cpp)
sotto_cold_target(listening_tool)
target_compile_definitions(cli_test PRIVATE SOTTO_TOOL="$<TARGET_FILE:listening_tool>")
add_dependencies(cli_test listening_tool)
