add_library(fuzz_parsers STATIC parsers.cpp)
grossone_target(fuzz_parsers)
target_compile_options(fuzz_parsers PRIVATE -O0)
target_link_libraries(fuzz_parsers PUBLIC grossone_host)
grossone_suite(fuzz fuzz_parsers)

# Only scripts/fuzz builds this, with clang.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cpp)
grossone_target(fuzzer)
target_link_libraries(fuzzer PRIVATE fuzz_parsers)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
