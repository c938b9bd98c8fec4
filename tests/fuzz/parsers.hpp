// What must hold of each parser for any bytes: it gives an InputError or a result, and a result
// survives being written and read again. The seeded tests and libFuzzer share these.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace grossone::fuzz {

struct Parser {
  /// Whether the bytes were accepted. Any exception is a finding.
  bool (*accepts)(std::string_view bytes);
  std::vector<std::string> seeds;
};

const std::map<std::string, Parser>& parsers();

}  // namespace grossone::fuzz
