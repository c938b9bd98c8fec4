# Loading shared libraries takes as long as solving a small model, so the program holds its own
# copies, if this computer has their archives. The engines that it loads keep the shared ones.
option(GROSSONE_STATIC "Link the program's libraries into it, so that it starts sooner" ON)

function(grossone_link_statically target)
  if(NOT GROSSONE_STATIC OR GROSSONE_SANITIZE OR NOT fmt_VERSION MATCHES "^9\\.")
    return()
  endif()
  foreach(name mpfr gmpxx gmp unistring edit tinfo bsd md)
    find_library(ARCHIVE_${name} lib${name}.a)
    if(NOT ARCHIVE_${name})
      return()
    endif()
    list(APPEND archives ${ARCHIVE_${name}})
  endforeach()
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/fmt.cpp)
  target_link_libraries(${target} PRIVATE ${archives})
  target_link_options(${target} PRIVATE -static-libstdc++ LINKER:--as-needed,--exclude-libs,ALL)
endfunction()
