# What pip installs, in the package sotto_solver: the command and the Python module, which share one
# library with the whole solver in it.
#
# With SOTTO_LEVELS that library is linked once for each level of the processor's instructions, and only
# the hot kernels are compiled again. glibc's loader takes the best of lib/glibc-hwcaps/LEVEL that
# the processor can run, and else the one in lib.

set(home ${PROJECT_BINARY_DIR}/python/sotto_solver)
get_target_property(kernel_options sotto_kernels COMPILE_OPTIONS)

function(sotto_use_level target level)
  if(level MATCHES "^x86-64-v[234]$")
    target_compile_options(${target} PRIVATE -march=${level} -mprefer-vector-width=512)
  elseif(NOT level STREQUAL "baseline")
    sotto_fail("SOTTO_LEVELS: '${level}' is none of baseline, x86-64-v2, x86-64-v3 and x86-64-v4")
  endif()
endfunction()

# The kernels again, with those files of `sotto` that take the kernels' options. Sets `objects` to
# these and the rest of both targets.
function(sotto_compile_again target)
  add_library(${target} OBJECT)
  sotto_target(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF COMPILE_OPTIONS "${kernel_options}")
  target_link_libraries(${target} PRIVATE Kokkos::kokkoskernels Kokkos::kokkos sotto_mpi fmt::fmt)
  target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/kernels/mesh/portability.hpp)

  get_target_property(kernels sotto_kernels SOURCES)
  list(FILTER kernels INCLUDE REGEX "\\.cpp$")
  list(TRANSFORM kernels PREPEND ${PROJECT_SOURCE_DIR}/kernels/)
  foreach(file IN LISTS kernels)
    get_property(options SOURCE ${file} TARGET_DIRECTORY sotto_kernels PROPERTY COMPILE_OPTIONS)
    set_property(SOURCE ${file} PROPERTY COMPILE_OPTIONS ${options})
    target_sources(${target} PRIVATE ${file})
  endforeach()

  set(rest $<TARGET_OBJECTS:sotto>)
  get_target_property(host_files sotto SOURCES)
  foreach(file IN LISTS host_files)
    get_property(options SOURCE ${file} TARGET_DIRECTORY sotto PROPERTY COMPILE_OPTIONS)
    if(options MATCHES "sotto_kernels")
      target_sources(${target} PRIVATE ${file})
      file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR}/src ${file})
      set(rest "$<FILTER:${rest},EXCLUDE,/${name}>")
    endif()
  endforeach()
  set(objects $<TARGET_OBJECTS:${target}> ${rest} PARENT_SCOPE)
endfunction()

function(sotto_solver_library target level)
  set(folder lib)
  if(level MATCHES "^x86")
    set(folder lib/glibc-hwcaps/${level})
  endif()
  add_library(${target} SHARED ${ARGN} $<TARGET_OBJECTS:sotto_cold_kernels> $<TARGET_OBJECTS:sotto_case>
              $<TARGET_OBJECTS:sotto_io> $<TARGET_OBJECTS:sotto_run>)
  # These bring what they depend on; their own objects are in already.
  target_link_libraries(${target} PRIVATE sotto_run sotto)
  # Otherwise each call within the library would go through a table.
  target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions LINKER:--as-needed)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME sotto-solver LIBRARY_OUTPUT_DIRECTORY ${home}/${folder} INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${target} DESTINATION sotto_solver/${folder} COMPONENT wheel)
  add_dependencies(sotto_wheel ${target})
endfunction()

add_custom_target(sotto_wheel)
set(levels ${SOTTO_LEVELS})
list(POP_FRONT levels level)
if(level)
  sotto_use_level(sotto_kernels ${level})
endif()
sotto_solver_library(sotto_solver "${level}" $<TARGET_OBJECTS:sotto_kernels> $<TARGET_OBJECTS:sotto>)
foreach(level IN LISTS levels)
  sotto_compile_again(sotto_kernels_${level})
  sotto_use_level(sotto_kernels_${level} ${level})
  sotto_solver_library(sotto_solver_${level} ${level} ${objects})
endforeach()

add_executable(sotto_wheel_cli
  $<TARGET_OBJECTS:sotto_commands> $<TARGET_OBJECTS:sotto_bench> $<TARGET_OBJECTS:sotto_verify>)
target_link_libraries(sotto_wheel_cli PRIVATE sotto_solver fmt::fmt)
target_link_libraries(sotto_module PRIVATE sotto_solver)
set_target_properties(sotto_wheel_cli PROPERTIES
  OUTPUT_NAME sotto RUNTIME_OUTPUT_DIRECTORY ${home}/bin
  INSTALL_RPATH $ORIGIN/../lib INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(sotto_module PROPERTIES INSTALL_RPATH $ORIGIN/lib INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(sotto_wheel sotto_wheel_cli sotto_module)

install(TARGETS sotto_wheel_cli DESTINATION sotto_solver/bin COMPONENT wheel)
install(TARGETS sotto_module DESTINATION sotto_solver COMPONENT wheel)
install(FILES python/launch.py DESTINATION sotto_solver/share/sotto/python COMPONENT wheel)
