// The libFuzzer target. GROSSONE_FUZZ names the parser, and the last argument is the corpus folder.
#include <cstdlib>

#include "host/base/text/source.hpp"
#include "tests/fuzz/parsers.hpp"

namespace {

const grossone::fuzz::Parser& parser() {
  const char* name = std::getenv("GROSSONE_FUZZ");
  return grossone::fuzz::parsers().at(name != nullptr ? name : "ode");
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const std::string last = (*argv)[*argc - 1];
  if (!last.ends_with('/')) return 0;  // one input, to be tried again
  for (std::size_t i = 0; i < parser().seeds.size(); ++i) {
    grossone::write_file(last + "seed-" + std::to_string(i), parser().seeds[i]);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  parser().accepts({data, size});
  return 0;
}
