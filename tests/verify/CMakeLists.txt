sotto_test(verify_test
  SOURCES check_test.cpp command_test.cpp ../cli/harness.cpp
  LIBRARIES sotto_verify sotto sotto_io nlohmann_json::nlohmann_json GTest::gtest_main)
target_compile_definitions(verify_test PRIVATE SOTTO_COMMAND="$<TARGET_FILE:sotto_cli>")
add_dependencies(verify_test sotto_cli)

add_test(NAME verify COMMAND sotto_cli verify --threads 1)
