find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
grossone_target(test_support)
target_compile_definitions(test_support PRIVATE GROSSONE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                GROSSONE_BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC grossone_host PkgConfig::MPFR GTest::gmock)

# One program for the *_test.cpp files of one folder: tests/host/device gives test_host_device.
function(grossone_suite folder)
  string(REPLACE "/" "_" target "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${folder}/*_test.cpp)
  grossone_join(sources)
  add_executable(${target} ${sources})
  grossone_target(${target})
  target_compile_options(${target} PRIVATE -O0)  # the work is in the libraries
  target_link_libraries(${target} PRIVATE test_support GTest::gtest_main ${ARGN})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_dependencies(${target} grossone_cli)
  add_test(NAME ${target} COMMAND ${target} --gtest_brief=1)
endfunction()

add_test(NAME generated_files COMMAND grossone_tables check ${PROJECT_SOURCE_DIR})

# A folder with a CMakeLists.txt of its own declares its targets there.
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *_test.cpp */CMakeLists.txt)
list(FILTER files EXCLUDE REGEX "^CMakeLists.txt$")
list(TRANSFORM files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  else()
    grossone_suite(${folder})
  endif()
endforeach()
