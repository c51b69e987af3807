# Writes each case file in `folder` to `output` as a C++ initialiser, {"name", "text"}.
function(sotto_embed_cases folder output)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.toml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(cases "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WLE)
    file(READ ${file} text)
    string(APPEND cases "{\"${name}\", R\"case_file(${text})case_file\"},\n")
  endforeach()
  # The time stamp changes only with the content, so configuring again compiles nothing.
  file(CONFIGURE OUTPUT ${output} CONTENT "@cases@" @ONLY)
endfunction()
