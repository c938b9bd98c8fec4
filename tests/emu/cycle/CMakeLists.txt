# ASan cannot follow SystemC's threads from one stack to another.
if(NOT GROSSONE_SANITIZE)
  grossone_suite(emu/cycle grossone_cycle)
  add_library(other_systemc MODULE other_systemc.cpp)
  add_dependencies(test_emu_cycle other_systemc)
  target_compile_definitions(test_emu_cycle PRIVATE OTHER_SYSTEMC="$<TARGET_FILE:other_systemc>"
                                                    GROSSONE_PROGRAM="$<TARGET_FILE:grossone_cli>")
endif()
