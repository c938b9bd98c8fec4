find_package(CLI11 REQUIRED)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)

file(GLOB_RECURSE firmware CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/firmware/*.s)
add_custom_command(
  OUTPUT firmware_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}/firmware -DOUTPUT=firmware_files.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${firmware} embed.cmake
  COMMENT "Embedding the firmware")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(cli|examples)/")
add_library(grossone_host STATIC ${sources} firmware_files.cpp)
grossone_target(grossone_host)
target_link_libraries(grossone_host PUBLIC grossone_emu
                                    PRIVATE PkgConfig::MPFR nlohmann_json::nlohmann_json)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(grossone_cli ${cli_sources})
grossone_target(grossone_cli)
target_compile_definitions(grossone_cli PRIVATE GROSSONE_VERSION="${PROJECT_VERSION}")
target_link_libraries(grossone_cli PRIVATE grossone_host CLI11::CLI11 nlohmann_json::nlohmann_json
                                           PkgConfig::EDIT)
add_dependencies(grossone_cli grossone_engines)
set_target_properties(grossone_cli PROPERTIES OUTPUT_NAME grossone
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Option parsing is never hot, and CLI11 is slow to optimise.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
