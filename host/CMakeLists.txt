file(GLOB_RECURSE firmware CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/firmware/*.s
     ${PROJECT_SOURCE_DIR}/firmware/*.[ch]pp)
add_custom_command(
  OUTPUT firmware_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}/firmware -DOUTPUT=firmware_files.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${firmware} embed.cmake
  COMMENT "Embedding the firmware")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(tools/cli/|examples/|python/|api/kernel|tools/store/)")

# Some code is never hot, and is slow to optimise. It is linked last, since the linker keeps the
# first copy that it meets of each inline function.
function(grossone_join_cold_last variable)
  set(hot ${${variable}})
  set(cold ${hot})
  list(FILTER cold INCLUDE REGEX "^tools/(cli|debug|explore|paper)/")
  list(REMOVE_ITEM cold tools/cli/command.cpp tools/cli/solve.cpp tools/cli/session.cpp)
  list(REMOVE_ITEM hot ${cold})
  grossone_join(hot)
  grossone_join(cold)
  set_source_files_properties(${cold} PROPERTIES COMPILE_OPTIONS -O0)
  set(${variable} ${hot} ${cold} PARENT_SCOPE)
endfunction()

grossone_join_cold_last(sources)
add_compile_definitions(GROSSONE_VERSION="${PROJECT_VERSION}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS tools/explore/costs.tsv)
file(READ tools/explore/costs.tsv costs)
file(CONFIGURE OUTPUT costs.inc CONTENT "R\"(${costs})\"" @ONLY)
add_library(grossone_objects OBJECT ${sources} firmware_files.cpp)
grossone_target(grossone_objects)
if(GROSSONE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  target_compile_options(grossone_objects PRIVATE -fsanitize=fuzzer-no-link)  # for scripts/fuzz
endif()
target_include_directories(grossone_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set(host_libraries fmt::fmt PkgConfig::MPFR ${UNISTRING} nlohmann_json::nlohmann_json)
target_link_libraries(grossone_objects PUBLIC grossone_emu ${host_libraries})

# The firmware's programs are parsed now, by the compiler that has just been built: see compiler/cpp/store.hpp.
add_executable(store_trees tools/store/main.cpp)
grossone_target(store_trees)
target_link_libraries(store_trees PRIVATE grossone_objects)
file(GLOB_RECURSE programs CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/firmware
     ${PROJECT_SOURCE_DIR}/firmware/*.cpp)
list(FILTER programs EXCLUDE REGEX ^examples/)
add_custom_command(OUTPUT stored_trees.cpp COMMAND store_trees stored_trees.cpp ${programs}
                   DEPENDS store_trees COMMENT "Parsing the firmware")
add_library(grossone_host STATIC $<TARGET_OBJECTS:grossone_objects> stored_trees.cpp)
grossone_target(grossone_host)
target_link_libraries(grossone_host PUBLIC grossone_emu PRIVATE ${host_libraries})

if(SKBUILD)
  add_subdirectory(python)
  return()
elseif(GROSSONE_PYTHON)
  add_subdirectory(python EXCLUDE_FROM_ALL)
endif()

find_package(CLI11 REQUIRED)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
file(GLOB cli_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} tools/cli/*.cpp)
grossone_join_cold_last(cli_sources)
add_executable(grossone_cli $<TARGET_OBJECTS:grossone_objects> ${cli_sources})
grossone_target(grossone_cli)
include(tools/cli/static/link.cmake)
grossone_link_statically(grossone_cli)  # first, so that the archives come before the shared libraries
target_link_libraries(grossone_cli PRIVATE grossone_host CLI11::CLI11 nlohmann_json::nlohmann_json
                                           PkgConfig::EDIT)
add_dependencies(grossone_cli grossone_engines)
set_target_properties(grossone_cli PROPERTIES OUTPUT_NAME grossone
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(api)
