include(knobs.cmake)
find_program(VERILATOR verilator REQUIRED)
set(GROSSONE_MODEL_OPTIMISATION -O3)
find_package(ZLIB REQUIRED)
find_package(Threads REQUIRED)
execute_process(COMMAND ${VERILATOR} --getenv VERILATOR_ROOT OUTPUT_VARIABLE verilator_root
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

add_library(verilator_runtime STATIC)
foreach(name verilated verilated_threads verilated_fst_c verilated_cov)
  target_sources(verilator_runtime PRIVATE ${verilator_root}/include/${name}.cpp)
endforeach()
target_include_directories(verilator_runtime SYSTEM PUBLIC ${verilator_root}/include
                                                           ${verilator_root}/include/vltstd)
target_compile_options(verilator_runtime PRIVATE -O1 -w)
set_target_properties(verilator_runtime PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_link_libraries(verilator_runtime PUBLIC ZLIB::ZLIB Threads::Threads)
# Verilator 5.006 brings its own LZ4 for waveforms, but the later writer, fstcpp, uses the system's.
if(EXISTS ${verilator_root}/include/fstcpp)
  pkg_check_modules(LZ4 QUIET IMPORTED_TARGET liblz4)
  if(NOT LZ4_FOUND)
    message(FATAL_ERROR "${VERILATOR} needs LZ4: install liblz4-dev, or set GROSSONE_RTL=OFF")
  endif()
  target_link_libraries(verilator_runtime PUBLIC PkgConfig::LZ4)
endif()

# A static library of the model of module `top`, whose class is `prefix`. The other arguments go to
# Verilator.
function(grossone_verilate target top prefix)
  set(rtl ${PROJECT_SOURCE_DIR}/rtl)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${target}.model)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${rtl}/*.sv ${rtl}/*.f)
  list(FILTER sources EXCLUDE REGEX "/rtl/bench/[^/]*$")
  add_custom_command(
    OUTPUT ${out}/hot.cpp ${out}/cold.cpp ${out}/${prefix}.h
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${out}
    COMMAND ${VERILATOR} --cc -O3 --assert --x-assign fast --x-initial unique --output-split 0
            --top-module ${top} --prefix ${prefix} --Mdir ${out} -F ${rtl}/grossone.f ${ARGN}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${out} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/gather.cmake
    DEPENDS ${sources}
    COMMENT "Verilating ${target}")
  add_library(${target} STATIC ${out}/hot.cpp ${out}/cold.cpp)
  set_source_files_properties(${out}/hot.cpp PROPERTIES COMPILE_OPTIONS ${GROSSONE_MODEL_OPTIMISATION})
  set_source_files_properties(${out}/cold.cpp PROPERTIES COMPILE_OPTIONS -O0)
  # Generated code is not ours to check, and is slow to build under a sanitizer.
  target_compile_options(${target} PRIVATE -w -fno-sanitize=all)
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${target} SYSTEM PUBLIC ${out})
  target_link_libraries(${target} PUBLIC verilator_runtime)
endfunction()

# The engine `name`.so for the machine with this key (see rtl_key in emu/machine.hpp). With
# --trace-fst after the key, it can write waveforms.
function(grossone_rtl_engine name key)
  grossone_rtl_parameters(options ${key})
  list(TRANSFORM options PREPEND -G)
  grossone_verilate(${name}-model grossone_core Core ${options} ${ARGN})
  grossone_plugin(${name} ${name} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/rtl_device.cpp)
  target_compile_definitions(${name} PRIVATE GROSSONE_RTL_KEY="${key}" $<$<BOOL:${ARGN}>:GROSSONE_WAVES>)
  target_link_libraries(${name} PRIVATE ${name}-model grossone_core)
  # A library that Verilator's runtime lacks should stop the build, and not a run.
  target_link_options(${name} PRIVATE $<$<NOT:$<BOOL:${GROSSONE_SANITIZE}>>:LINKER:--no-undefined>)
endfunction()

set(GROSSONE_RTL_KEYS "" CACHE STRING "More machines to build the RTL for; see scripts/build-rtl")
set(keys ${GROSSONE_RTL_KEYS})
foreach(machine small default quad fpga)
  grossone_rtl_key(key ${machine})
  list(APPEND keys ${key})
endforeach()
list(REMOVE_DUPLICATES keys)
foreach(key IN LISTS keys)
  grossone_rtl_engine(rtl-${key} ${key} --trace-fst)
  add_dependencies(grossone_engines rtl-${key})
endforeach()
