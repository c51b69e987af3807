sotto_test(case_tests
  SOURCES formula_test.cpp reader_test.cpp property_test.cpp manual_test.cpp research_test.cpp
  LIBRARIES sotto_case GTest::gtest_main)
sotto_unit_test(case_tests)

add_custom_target(manual
  COMMAND ${CMAKE_COMMAND} -E env SOTTO_REWRITE_MANUAL=1 $<TARGET_FILE:case_tests>
          --gtest_filter=Manual.* --gtest_brief=1
  DEPENDS case_tests
  COMMENT "Rewriting the tables of docs/case-file.md" VERBATIM)
