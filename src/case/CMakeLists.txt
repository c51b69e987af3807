find_package(Iconv REQUIRED)
include(embed_cases.cmake)
sotto_embed_cases(${PROJECT_SOURCE_DIR}/cases ${CMAKE_CURRENT_BINARY_DIR}/shipped_cases.inc)

add_library(sotto_case STATIC
  constants.cpp document.cpp encoding.cpp expression.cpp faces.cpp formula_text.cpp
  height_table.cpp key_names.cpp keys.cpp load.cpp order.cpp overrides.cpp read_file.cpp reader.cpp
  shipped.cpp text.cpp
  toml_syntax.cpp ranges.cpp validate.cpp validate_walls.cpp wall_kinds.cpp writer.cpp key_help.cpp
  band.cpp diagnostics.cpp state.cpp validate_driving.cpp validate_names.cpp validate_records.cpp)
sotto_cold_target(sotto_case)
# As one unit, it parses and instantiates the standard library only once.
set_target_properties(sotto_case PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

target_include_directories(sotto_case PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(sotto_case
  PRIVATE fmt::fmt Iconv::Iconv muparser::muparser tomlplusplus::tomlplusplus)
