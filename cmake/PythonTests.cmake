# sotto_python_test(NAME FOLDER): the pytest files in a folder, as one CTest test.
function(sotto_python_test name folder)
  set(source ${PROJECT_SOURCE_DIR})
  add_test(NAME ${name} WORKING_DIRECTORY ${source}/${folder}
           COMMAND ${source}/scripts/python.sh test -m pytest --quiet -p no:cacheprovider)
  set(path ${source}/python:${source}/python/tests:${PROJECT_BINARY_DIR}/python)
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "SOTTO_COMMAND=$<TARGET_FILE:sotto_cli>;SOTTO_BACKEND=openmp;OMP_NUM_THREADS=1")
  if(NOT folder STREQUAL "python")
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT PYTHONPATH=${path})
  endif()
endfunction()

sotto_python_test(python_test python)
sotto_python_test(release_test tests/release)
if(TARGET sotto_module)
  sotto_python_test(bindings_test tests/bindings)
  sotto_python_test(manual_test tests/manual)
endif()
if(TARGET sotto_module AND TARGET mpi_test)
  set_property(TEST manual_test APPEND PROPERTY ENVIRONMENT SOTTO_TEST_MPI=1)
endif()
