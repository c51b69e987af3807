sotto_test(platform_test
  SOURCES ../cli/harness.cpp launcher_test.cpp
  LIBRARIES sotto_io sotto_case sotto_mpi nlohmann_json::nlohmann_json GTest::gtest_main)
target_compile_definitions(platform_test PRIVATE SOTTO_COMMAND="$<TARGET_FILE:sotto_cli>")
add_dependencies(platform_test sotto_cli)

# These run the build's own scripts and CMake files against stand-ins for tools and libraries.
add_test(NAME build_test
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/python.sh test -B -m pytest --quiet -p no:cacheprovider
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
