add_library(cpp_oracle STATIC generator.cpp oracle.cpp)
grossone_target(cpp_oracle)
target_compile_options(cpp_oracle PRIVATE -O0)
# A program that loads a sanitized library must be linked with the sanitizers itself.
target_compile_definitions(
  cpp_oracle PRIVATE GROSSONE_CXX="${CMAKE_CXX_COMPILER}"
  GROSSONE_CXX_OPTION="$<IF:$<BOOL:${GROSSONE_SANITIZE}>,-fsanitize=address$<COMMA>undefined,-pipe>")
target_link_libraries(cpp_oracle PUBLIC test_support)
add_dependencies(cpp_oracle grossone)
grossone_suite(host/compiler/cpp cpp_oracle grossone_kernel)
