# Installed, the library is one shared object with Kokkos inside, so its users need nothing else.
add_library(sotto_shared SHARED $<TARGET_OBJECTS:sotto> $<TARGET_OBJECTS:sotto_case>)
target_link_libraries(sotto_shared PRIVATE sotto)
target_include_directories(sotto_shared INTERFACE $<INSTALL_INTERFACE:include>)
target_compile_features(sotto_shared INTERFACE cxx_std_17)
set_target_properties(sotto_shared PROPERTIES
  OUTPUT_NAME sotto EXPORT_NAME sotto LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  INSTALL_RPATH_USE_LINK_PATH ON)

# The folders are fixed, because the command finds its other parts by its own place.
install(TARGETS sotto_cli DESTINATION bin)
install(TARGETS sotto_shared EXPORT sotto DESTINATION lib)
install(EXPORT sotto NAMESPACE sotto:: FILE sotto-config.cmake DESTINATION lib/cmake/sotto)
install(DIRECTORY include/sotto DESTINATION include)
install(DIRECTORY cases DESTINATION share/sotto)
install(DIRECTORY docs DESTINATION share/doc/sotto PATTERN "*.py" EXCLUDE)
install(FILES README.md LICENSE DESTINATION share/doc/sotto)
foreach(backend IN LISTS SOTTO_GPU_BACKENDS)
  install(TARGETS sotto_${backend}_cli DESTINATION lib/sotto)
  install(IMPORTED_RUNTIME_ARTIFACTS sotto_${backend}_solver DESTINATION lib/sotto)
endforeach()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(sotto-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sotto-config-version.cmake DESTINATION lib/cmake/sotto)

# A package runs on other processors than the one that built it.
if(NOT SOTTO_NATIVE)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "the sotto developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-h5py, python3-matplotlib, python3-xarray")
  include(CPack)
endif()
