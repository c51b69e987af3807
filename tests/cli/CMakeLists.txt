sotto_test(cli_test
  SOURCES commands_test.cpp harness.cpp resume_test.cpp run_parts_test.cpp
  LIBRARIES sotto_run sotto_io sotto_case nlohmann_json::nlohmann_json GTest::gtest_main)
target_compile_definitions(cli_test PRIVATE SOTTO_COMMAND="$<TARGET_FILE:sotto_cli>")
add_dependencies(cli_test sotto_cli)
