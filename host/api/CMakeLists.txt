# The library that others use, and everything that is installed.
include(CMakePackageConfigHelpers)

# The public headers are copied side by side into grossone/, so no internal path shows.
set(headers
    emu/counters.hpp emu/cycle/core.hpp emu/device.hpp emu/error.hpp emu/format.hpp emu/machine.hpp
    emu/record.hpp emu/register_map.def emu/register_map.hpp emu/trap.hpp host/api/grossone.hpp
    host/api/ode.hpp host/api/ensemble.hpp host/api/traced.hpp host/device/asm/assembler.hpp host/device/asm/disassembler.hpp
    host/device/asm/image.hpp host/device/asm/program.hpp host/device/driver/driver.hpp host/device/driver/machine_file.hpp
    emu/knobs.def host/model/functions.def host/device/asm/capacity.hpp host/solver/accuracy.hpp host/solver/settings.hpp
    host/compiler/cpp/compile.hpp host/compiler/cpp/load.hpp
    host/base/text/numeral.hpp host/numbers/number/number.hpp host/numbers/number/calculus.hpp host/numbers/number/eigen.hpp
    host/numbers/number/linalg.hpp firmware/matrix.hpp firmware/method.hpp firmware/kernel.hpp host/api/kernel_host.hpp host/api/kernel_values.hpp)
foreach(header IN LISTS headers)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${header})
  file(READ ${PROJECT_SOURCE_DIR}/${header} text)
  string(REGEX REPLACE "#include \"[a-z/]*/" "#include \"grossone/" text "${text}")
  get_filename_component(name ${header} NAME)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/grossone/${name} CONTENT "${text}" @ONLY)
endforeach()

# Device C++ on the host. It includes the public headers, as the programs that use it do.
add_library(grossone_kernel STATIC kernel.cpp)
grossone_target(grossone_kernel)
target_include_directories(grossone_kernel PUBLIC ${PROJECT_BINARY_DIR}/include)
target_link_libraries(grossone_kernel PUBLIC grossone_host)

add_library(grossone SHARED $<TARGET_OBJECTS:grossone_core> $<TARGET_OBJECTS:grossone_fast>
                            $<TARGET_OBJECTS:grossone_emu> $<TARGET_OBJECTS:grossone_objects>
                            $<TARGET_OBJECTS:grossone_host> $<TARGET_OBJECTS:grossone_kernel>)
add_library(grossone::grossone ALIAS grossone)
add_dependencies(grossone grossone_engines)
target_link_libraries(grossone PRIVATE fmt::fmt PkgConfig::MPFR ${UNISTRING} ${CMAKE_DL_LIBS})
# It takes the fast engine as objects, which do not bring their dependencies.
target_link_libraries(grossone PRIVATE asmjit::asmjit)
target_link_options(grossone PRIVATE -Wl,--exclude-libs,libasmjit.a)
target_compile_features(grossone PUBLIC cxx_std_20)
target_include_directories(grossone PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                           $<INSTALL_INTERFACE:include>)
set_target_properties(grossone PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0.${PROJECT_VERSION_MINOR}
                                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Static, since the platform that links it owns the SystemC kernel.
add_library(grossone_systemc STATIC $<TARGET_OBJECTS:grossone_cycle>)
add_library(grossone::systemc ALIAS grossone_systemc)
set_target_properties(grossone_systemc PROPERTIES EXPORT_NAME systemc)
target_link_libraries(grossone_systemc PUBLIC grossone systemc)
target_compile_definitions(grossone_systemc INTERFACE SC_CPLUSPLUS=201703L)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

add_custom_command(
  OUTPUT grossone.1 grossone.bash
  COMMAND grossone_cli manual > grossone.1
  COMMAND grossone_cli completion > grossone.bash
  DEPENDS grossone_cli)
add_custom_target(grossone_manual ALL DEPENDS grossone.1 grossone.bash)
write_basic_package_version_file(grossoneConfigVersion.cmake COMPATIBILITY SameMajorVersion)

set(here ${CMAKE_CURRENT_BINARY_DIR})
install(TARGETS grossone_cli)
install(TARGETS grossone grossone_systemc EXPORT grossone DESTINATION lib)
install(EXPORT grossone NAMESPACE grossone:: FILE grossoneConfig.cmake DESTINATION lib/cmake/grossone)
install(FILES ${here}/grossoneConfigVersion.cmake DESTINATION lib/cmake/grossone)
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/grossone DESTINATION include)
install(DIRECTORY ${GROSSONE_ENGINE_DIR}/ DESTINATION lib/grossone USE_SOURCE_PERMISSIONS)
install(FILES ${here}/grossone.1 DESTINATION share/man/man1)
install(FILES ${here}/grossone.bash DESTINATION share/bash-completion/completions RENAME grossone)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/grossone)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/grossone)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/rtl ${PROJECT_SOURCE_DIR}/firmware
                  ${PROJECT_SOURCE_DIR}/host/examples DESTINATION share/grossone)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The grossone project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A processor for infinite and infinitesimal numbers as RTL, SystemC and an emulator.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libsystemc-dev")
include(CPack)
