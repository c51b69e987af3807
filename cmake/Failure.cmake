# Ends the configuration with one line, which should name the cause and the remedy.
function(sotto_fail)
  set(text "")
  math(EXPR last "${ARGC} - 1")
  foreach(n RANGE ${last})
    string(APPEND text "${ARGV${n}}")  # one by one, which keeps their semicolons
  endforeach()
  message(FATAL_ERROR " ${text}")  # CMake wraps a line unless it is indented
endfunction()

# sotto_require(PACKAGE DEBIAN_NAME [arguments of find_package])
macro(sotto_require package debian_name)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND AND SOTTO_WHEEL)
    # pip installs no system packages, and its user may have no checkout.
    execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-packages.sh --list build module
                    OUTPUT_VARIABLE packages OUTPUT_STRIP_TRAILING_WHITESPACE)
    sotto_fail("${package} was not found. Name its prefix in CMAKE_PREFIX_PATH, or in Debian get all "
               "that sotto needs with: apt-get install ${packages}")
  elseif(NOT ${package}_FOUND)
    sotto_fail("${package} was not found. Install it (in Debian, ${debian_name}) or load its "
               "module, or name its prefix in CMAKE_PREFIX_PATH.")
  endif()
endmacro()
