# Refuses at once a system or a compiler on which the build would fail halfway.
include(CheckCXXSourceCompiles)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  sotto_fail("sotto needs Linux, and this is ${CMAKE_SYSTEM_NAME}. Build it in a Linux container or "
             "virtual machine, or under WSL.")
endif()

set(compiler "${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
set(oldest_GNU 11)
set(oldest_Clang 14)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${oldest_${CMAKE_CXX_COMPILER_ID}}")
  sotto_fail("sotto needs GCC ${oldest_GNU} or Clang ${oldest_Clang} or later, and ${compiler}. Name a "
             "newer one in CXX, and make clean.")
endif()

# Clang and most vendors' compilers borrow the library of whichever GCC they find.
check_cxx_source_compiles("
  #include <charconv>
  int main() { const char text[] = \"1\"; double x; std::from_chars(text, text + 1, x); }"
  SOTTO_READS_NUMBERS)
if(NOT SOTTO_READS_NUMBERS)
  unset(SOTTO_READS_NUMBERS CACHE)
  sotto_fail("${compiler}, and its C++ library lacks std::from_chars for double. Give it that of GCC "
             "${oldest_GNU} or later, for instance with --gcc-toolchain=/prefix in CXXFLAGS, and make clean.")
endif()
