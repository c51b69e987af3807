sotto_test(case_tests
  SOURCES formula_test.cpp reader_test.cpp property_test.cpp manual_test.cpp
  LIBRARIES sotto_case GTest::gtest_main)
sotto_unit_test(case_tests)
