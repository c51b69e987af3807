add_test(NAME python_test COMMAND ${PROJECT_SOURCE_DIR}/scripts/python.sh test -m pytest --quiet
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/python)
set_tests_properties(python_test PROPERTIES
  ENVIRONMENT "SOTTO_COMMAND=$<TARGET_FILE:sotto_cli>;SOTTO_BACKEND=openmp")
