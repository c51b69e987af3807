# Debian's shared HDF5 loads thirty libraries for remote files, which takes longer than a small run
# does. Its archives bring only what is called.
include(CheckCSourceCompiles)

function(sotto_prefer_static_hdf5 target)
  foreach(name hdf5_hl hdf5)
    string(REGEX REPLACE "\\.so$" ".a" archive "${HDF5_C_LIBRARY_${name}}")
    if(NOT archive MATCHES "\\.a$" OR NOT EXISTS "${archive}")
      return()
    endif()
    list(APPEND archives ${archive})
  endforeach()
  set(needs ${HDF5_C_LIBRARY_sz} ${HDF5_C_LIBRARY_z} ${CMAKE_DL_LIBS} m)
  set(CMAKE_REQUIRED_INCLUDES ${HDF5_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${archives} ${needs} ${MPI_C_LIBRARIES})
  check_c_source_compiles("
    #include <hdf5_hl.h>
    int main(void) { return H5DSis_scale(H5Fopen(\"\", H5F_ACC_RDONLY, H5P_DEFAULT)); }"
    SOTTO_HDF5_ARCHIVES_LINK)
  if(SOTTO_HDF5_ARCHIVES_LINK)
    # They come before the shared libraries, which the linker then finds no use for.
    list(JOIN archives "," archives)
    target_link_libraries(${target} PRIVATE
      "-Wl,--start-group,$<TARGET_FILE:sotto_io>,${archives},--end-group" ${needs})
    target_link_options(${target} PRIVATE LINKER:--as-needed)
  endif()
endfunction()
