# The package sotto_solver, complete in python/ of the build tree, where the tests import it.
nanobind_add_module(sotto_module NOMINSIZE NB_SUPPRESS_WARNINGS
  driven_simulation.cpp module.cpp restart.cpp turn.cpp)
sotto_cold_target(sotto_module)
target_compile_options(nanobind-static PRIVATE -O1)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(sotto_module PRIVATE fmt::fmt)
if(NOT SOTTO_WHEEL)
  target_link_libraries(sotto_module PRIVATE sotto_run sotto sotto_io)
endif()

set(home ${PROJECT_BINARY_DIR}/python/sotto_solver)
set_target_properties(sotto_module PROPERTIES OUTPUT_NAME core LIBRARY_OUTPUT_DIRECTORY ${home})
configure_file(sotto_solver/__init__.py ${home}/__init__.py COPYONLY)
