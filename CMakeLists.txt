cmake_minimum_required(VERSION 3.21)
project(sotto VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Energy-conserving magnetohydrodynamics at low Mach numbers")

option(SOTTO_TESTS "Build the tests" OFF)
option(SOTTO_NATIVE "Use every instruction of this machine's processor" ON)
option(SOTTO_WERROR "Treat compiler warnings as errors" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Compiler)
include(Dependencies)

add_subdirectory(kernels)
add_subdirectory(src/case)
add_subdirectory(src/io)
add_subdirectory(src/driver)
add_subdirectory(src/driver/run)
add_subdirectory(src/verify)
add_subdirectory(src/cli)
include(Python)

if(SOTTO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
