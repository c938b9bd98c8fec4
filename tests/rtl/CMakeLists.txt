if(NOT GROSSONE_RTL)
  return()
endif()

# These models run for seconds, so they are optimised for the time it takes to build them.
set(GROSSONE_MODEL_OPTIMISATION -O1)

grossone_verilate(digit_bench digit_bench DigitBench ${CMAKE_CURRENT_SOURCE_DIR}/digit_bench.sv)
grossone_suite(rtl digit_bench)

# An engine for each machine file. Between them they take each timing knob to both of its ends.
set(GROSSONE_ENGINE_DIR ${CMAKE_CURRENT_BINARY_DIR}/engines)
file(GLOB machines CONFIGURE_DEPENDS machines/*.json)
foreach(machine IN LISTS machines)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${machine})
  file(READ ${machine} json)
  string(JSON key GET ${json} digit)
  string(REPLACE binary "" key ${key})
  foreach(knob length registers program_words data_records data_words lanes adder_stages
               multiplier_stages divider_bits memory_latency queue_entries)
    string(JSON value GET ${json} ${knob})
    string(APPEND key -${value})
  endforeach()
  get_filename_component(name ${machine} NAME_WE)
  grossone_rtl_engine(machine-${name} ${key})
  add_dependencies(test_rtl machine-${name})
  if(name STREQUAL ban)
    grossone_rtl_engine(slow-divider ${key} -GDividerBits=2 --trace-fst)
    add_dependencies(test_rtl slow-divider)
  endif()
endforeach()

add_executable(mutate mutate.cpp)
grossone_target(mutate)
target_compile_options(mutate PRIVATE -O0)
set_target_properties(mutate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
