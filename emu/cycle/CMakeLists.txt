pkg_check_modules(SYSTEMC REQUIRED IMPORTED_TARGET GLOBAL systemc)

# The SystemC modules, for any platform.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources cycle_device.cpp)
grossone_join(sources)
add_library(grossone_cycle STATIC ${sources})
grossone_target(grossone_cycle)
# Debian's library is built as C++17, and its link check would fail under another standard.
target_compile_definitions(grossone_cycle PUBLIC SC_CPLUSPLUS=201703L)
target_link_libraries(grossone_cycle PUBLIC grossone_core PkgConfig::SYSTEMC)

grossone_plugin(grossone_cycle_engine cycle cycle_device.cpp)
target_link_libraries(grossone_cycle_engine PRIVATE grossone_cycle)
add_dependencies(grossone_engines grossone_cycle_engine)
