sotto_test(io_test
  SOURCES checkpoint_test.cpp initial_file_test.cpp regrid_test.cpp results_test.cpp
  LIBRARIES sotto_io sotto_case hdf5::hdf5_hl hdf5::hdf5 GTest::gtest_main)
sotto_unit_test(io_test)
set_property(TEST io_test APPEND PROPERTY ENVIRONMENT
  LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.txt)
