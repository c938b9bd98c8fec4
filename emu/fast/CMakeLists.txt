file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(grossone_fast STATIC ${sources})
grossone_target(grossone_fast)
target_link_libraries(grossone_fast PUBLIC grossone_core)
