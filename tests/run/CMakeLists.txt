target_sources(cli_test PRIVATE parts_test.cpp)
