# The host compiler must accept each program too, which also shows them to clang-tidy.
file(GLOB programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/firmware/ode/*.cpp)
add_library(ode_programs OBJECT ${programs})
grossone_target(ode_programs)
target_compile_options(ode_programs PRIVATE -O0)
target_link_libraries(ode_programs PRIVATE grossone_kernel)

grossone_suite(firmware/ode grossone_kernel)
add_dependencies(test_firmware_ode ode_programs)
foreach(target ode_programs test_firmware_ode)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/firmware)
endforeach()
