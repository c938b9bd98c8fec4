file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(FILTER sources EXCLUDE REGEX "^avx")
endif()
file(GLOB translator CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} x86/*.cpp)
list(REMOVE_ITEM translator x86/asmjit_reports.cpp)
grossone_join(translator)
add_library(grossone_fast STATIC ${sources} ${translator} x86/asmjit_reports.cpp)
grossone_target(grossone_fast)
target_link_libraries(grossone_fast PUBLIC grossone_core PRIVATE asmjit::asmjit)

# Optimised in every build: a library function left out of line in one of these could be the copy
# that the linker keeps, and then run on a host without the instruction set.
set_source_files_properties(avx2.cpp PROPERTIES COMPILE_OPTIONS "-O2;-mavx2")
set_source_files_properties(avx512.cpp PROPERTIES COMPILE_OPTIONS "-O2;-mavx512f;-mavx512dq")
# A program that uses both this library and AsmJit keeps its own.
set_source_files_properties(x86/asmjit_reports.cpp PROPERTIES COMPILE_OPTIONS -fvisibility=hidden)
