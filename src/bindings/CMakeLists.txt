# The package sotto_solver, complete in python/ of the build tree, where the tests import it.
sotto_require(Python python3-dev 3.11 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  sotto_fail("${Python_EXECUTABLE} lacks nanobind. Install it with pip, or turn SOTTO_PYTHON_MODULE off.")
endif()

nanobind_add_module(sotto_module NOMINSIZE NB_SUPPRESS_WARNINGS
  driven_simulation.cpp module.cpp restart.cpp turn.cpp)
sotto_cold_target(sotto_module)
target_compile_options(nanobind-static PRIVATE -O1)
target_link_libraries(sotto_module PRIVATE fmt::fmt)
if(NOT SOTTO_WHEEL)
  target_link_libraries(sotto_module PRIVATE sotto_run sotto sotto_io)
endif()

set(home ${PROJECT_BINARY_DIR}/python/sotto_solver)
set_target_properties(sotto_module PROPERTIES OUTPUT_NAME core LIBRARY_OUTPUT_DIRECTORY ${home})
configure_file(sotto_solver/__init__.py ${home}/__init__.py COPYONLY)
