# What the engines share: arithmetic, the instruction table, machines, the architectural state.
file(GLOB core_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER core_sources EXCLUDE REGEX "/(device|plugin)\\.cpp$")
grossone_join(core_sources)
add_library(grossone_core STATIC ${core_sources})
grossone_target(grossone_core)
# The public machine.hpp includes the table of knobs. CMake reads it too, and so runs after a change.
configure_file(knobs.def ${PROJECT_BINARY_DIR}/include/grossone/knobs.def COPYONLY)

# An engine that is loaded at run time. It exports nothing but its entry point.
function(grossone_plugin target name)
  add_library(${target} MODULE ${ARGN})
  grossone_target(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} PREFIX ""
                        LIBRARY_OUTPUT_DIRECTORY ${GROSSONE_ENGINE_DIR} CXX_VISIBILITY_PRESET hidden)
  target_link_options(${target} PRIVATE -Wl,--exclude-libs,ALL)
endfunction()

add_subdirectory(fast)
if(GROSSONE_CYCLE OR NOT SKBUILD)
  add_subdirectory(cycle)
endif()
if(GROSSONE_RTL)
  add_subdirectory(rtl)
endif()
add_subdirectory(tables)

add_library(grossone_emu STATIC device.cpp plugin.cpp)
grossone_target(grossone_emu)
target_compile_definitions(grossone_emu PRIVATE GROSSONE_SYSTEMC_VERSION="${SYSTEMC_VERSION}")
target_link_libraries(grossone_emu PUBLIC grossone_fast grossone_core ${CMAKE_DL_LIBS})
