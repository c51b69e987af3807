add_executable(sotto_cli
  main.cpp dispatch.cpp options.cpp
  cases.cpp check.cpp info.cpp plot.cpp resume.cpp run.cpp verify.cpp)
sotto_cold_target(sotto_cli)
target_link_libraries(sotto_cli
  PRIVATE sotto_run sotto_verify sotto sotto_case sotto_io CLI11::CLI11 fmt::fmt)
set_target_properties(sotto_cli PROPERTIES
  OUTPUT_NAME sotto RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# CLI11 runs once, and optimising it would double the time it takes to compile.
set_source_files_properties(dispatch.cpp PROPERTIES COMPILE_OPTIONS -O0)

string(JOIN ", " libraries "toml++ ${tomlplusplus_VERSION}" "muparser ${muparser_VERSION}"
  "CLI11 ${CLI11_VERSION}" "fmt ${fmt_VERSION}" "nlohmann-json ${nlohmann_json_VERSION}")
set_property(SOURCE info.cpp PROPERTY COMPILE_DEFINITIONS
  SOTTO_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  SOTTO_LIBRARIES="${libraries}")
