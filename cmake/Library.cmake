# Installed, the library is one shared object with Kokkos inside, so its users need nothing else.
add_library(sotto_shared SHARED $<TARGET_OBJECTS:sotto> $<TARGET_OBJECTS:sotto_case>)
target_link_libraries(sotto_shared PRIVATE sotto)
target_include_directories(sotto_shared INTERFACE $<INSTALL_INTERFACE:include>)
target_compile_features(sotto_shared INTERFACE cxx_std_17)
set_target_properties(sotto_shared PROPERTIES
  OUTPUT_NAME sotto EXPORT_NAME sotto LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(sotto_installables sotto_shared)

install(TARGETS sotto_shared EXPORT sotto DESTINATION lib)
install(EXPORT sotto NAMESPACE sotto:: FILE sotto-config.cmake DESTINATION lib/cmake/sotto)
install(DIRECTORY include/sotto DESTINATION include)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(sotto-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sotto-config-version.cmake DESTINATION lib/cmake/sotto)
