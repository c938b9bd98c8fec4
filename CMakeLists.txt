cmake_minimum_required(VERSION 3.25)
project(grossone VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "An open, verified Infinity Computer")

option(GROSSONE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(GROSSONE_WERROR "Treat warnings as errors" ${PROJECT_IS_TOP_LEVEL})
if(SKBUILD)
  # pip is building the Python package, with the engines that this computer has the tools for.
  include(host/python/requirements.cmake)
  pkg_check_modules(ANY_SYSTEMC QUIET systemc)
  find_package(verilator 5 QUIET CONFIG)
  find_package(ZLIB QUIET)
  set(GROSSONE_CYCLE "${ANY_SYSTEMC_FOUND}" CACHE BOOL "")
  pkg_check_modules(ANY_LZ4 QUIET liblz4)
  if(NOT verilator_FOUND OR NOT ZLIB_FOUND
     OR (EXISTS "${VERILATOR_ROOT}/include/fstcpp" AND NOT ANY_LZ4_FOUND))
    set(GROSSONE_RTL OFF CACHE BOOL "")
  endif()
endif()
option(GROSSONE_PYTHON "Build the Python package, which needs nanobind" ${SKBUILD})
option(GROSSONE_RTL "Build the rtl engine, which needs Verilator" ON)
option(GROSSONE_BENCHMARKS "Build the benchmarks" OFF)
option(GROSSONE_SANITIZE "Build with ASan and UBSan" OFF)
option(GROSSONE_JOIN "Compile the sources of a folder as one file" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
elseif(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)  # inside a project that chose no build type
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS ON)  # __int128 in the standard library's traits
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# A fused multiply-add would round once where the hardware rounds twice.
add_compile_options(-ffp-contract=off)
# The same objects go into the program and the shared libraries.
add_compile_options(-fPIC -fno-semantic-interposition)
if(GROSSONE_SANITIZE)
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(GROSSONE_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
find_package(asmjit REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr gmpxx)
find_library(UNISTRING unistring REQUIRED)

# The settings of every target that is our own code.
function(grossone_target target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${GROSSONE_WERROR}>:-Werror>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# Replaces the sources in the list `variable` by one file for each folder, which includes them, since
# most of a file's time goes into library headers. Unlike the files of CMake's UNITY_BUILD, these can
# be given options and an order.
function(grossone_join variable)
  if(NOT GROSSONE_JOIN)
    return()
  endif()
  set(joined "")
  foreach(source IN LISTS ${variable})
    get_filename_component(source ${source} ABSOLUTE)
    get_filename_component(folder ${source} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder}_${variable} name)
    string(APPEND includes_${name} "#include \"${source}\"\n")
    list(APPEND joined ${name})
  endforeach()
  list(REMOVE_DUPLICATES joined)
  foreach(name IN LISTS joined)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/joined/${name}.cpp CONTENT "@includes_${name}@" @ONLY)
  endforeach()
  list(TRANSFORM joined REPLACE ".+" "${PROJECT_BINARY_DIR}/joined/\\0.cpp")
  set(${variable} ${joined} PARENT_SCOPE)
endfunction()

# The cycle and rtl engines are libraries that are loaded when asked for: see emu/plugin.hpp.
set(GROSSONE_ENGINE_DIR ${PROJECT_BINARY_DIR}/engines)
add_custom_target(grossone_engines)

add_subdirectory(emu)
add_subdirectory(host)
if(GROSSONE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
