if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17 CACHE STRING "C++ standard")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(SOTTO_CHECKED)
  # AddressSanitizer and the bounds checks find what those four would, which are most of UBSan's cost.
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all
                 -fno-sanitize=null,object-size,pointer-overflow,vptr)
  add_compile_options(${sanitizers})
  add_link_options(${sanitizers})
  add_compile_definitions(SOTTO_FLAT_LOOPS SOTTO_GUARD_DEVICE_MEMORY KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK)
  # Inlined by force, the checks of every load in every stencil take many minutes to compile.
  add_compile_definitions(KOKKOS_IMPL_FORCEINLINE_FUNCTION=inline KOKKOS_IMPL_FORCEINLINE=)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -fno-inline-functions-called-once")
  set(SOTTO_UNITY ON)
endif()

if(SOTTO_DEVICE_BUILD AND CMAKE_CXX_COMPILER MATCHES "nvcc")
  # nvcc applies this to host code alone, which only launches kernels.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
elseif(SOTTO_DEVICE_BUILD AND CMAKE_CXX_COMPILER MATCHES "hipcc")
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -Xarch_device -O3 -DNDEBUG")
endif()

# What every target of the project shares.
function(sotto_target target)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/kernels)
  # Parsing the libraries' headers takes longer than compiling most of our files.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${SOTTO_WERROR}>:-Werror>)
  # Every row loop allows vectors, and Clang remarks on each in which it then uses none.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang,IntelLLVM>:-Wno-pass-failed>)
endfunction()

# For code that is never hot: it compiles about twice as fast.
function(sotto_cold_target target)
  sotto_target(${target})
  if(NOT SOTTO_DEVICE_BUILD)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()
