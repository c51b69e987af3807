# Ends the configuration with one line, which should name the cause and the remedy.
function(sotto_fail)
  set(text "")
  math(EXPR last "${ARGC} - 1")
  foreach(n RANGE ${last})
    string(APPEND text "${ARGV${n}}")  # one by one, which keeps their semicolons
  endforeach()
  message(FATAL_ERROR " ${text}")  # CMake wraps a line unless it is indented
endfunction()
