# The solver's host side: all of src that passes through a GPU compiler.
add_library(sotto STATIC)
foreach(part platform setup equations control driver)
  add_subdirectory(${part})
endforeach()
sotto_cold_target(sotto)
set_target_properties(sotto PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(sotto PRIVATE sotto_kernels sotto_mpi fmt::fmt)
target_compile_definitions(sotto PRIVATE SOTTO_VERSION="${PROJECT_VERSION}")

if(SOTTO_DEVICE_BUILD)
  # The program that loads this brings the case reader and the file formats.
  add_library(sotto_device SHARED $<TARGET_OBJECTS:sotto>)
  target_link_libraries(sotto_device PRIVATE sotto)
  cmake_path(GET SOTTO_DEVICE_LIBRARY PARENT_PATH folder)
  cmake_path(GET SOTTO_DEVICE_LIBRARY STEM name)
  set_target_properties(sotto_device PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder})
else()
  target_link_libraries(sotto PUBLIC sotto_case PRIVATE sotto_io)
  add_library(sotto::sotto ALIAS sotto)
endif()
