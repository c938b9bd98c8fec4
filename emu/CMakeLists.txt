# What the engines share: arithmetic, the instruction table, machines, the architectural state.
file(GLOB core_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER core_sources EXCLUDE REGEX "/device\\.cpp$")
add_library(grossone_core STATIC ${core_sources})
grossone_target(grossone_core)

add_subdirectory(fast)

add_library(grossone_emu STATIC device.cpp)
grossone_target(grossone_emu)
target_link_libraries(grossone_emu PUBLIC grossone_fast grossone_core)
