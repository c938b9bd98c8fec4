// `diff`: a function's derivatives, right or with a warning.
#pragma once

#include "host/numbers/bounded/answer.hpp"
#include "host/numbers/calc/widening.hpp"

namespace grossone::calc {

/// NAME=EXPR. `source` names it in errors.
struct Definition {
  std::string name;
  std::string text;
  std::string source;
};

/// The last definition gives the variable and the point. Each is kept as text, so that a wider
/// machine reads 0.1 and pi afresh. Throws InputError and RunError.
Table differentiate(Driver& driver, const Site& site, const std::string& function,
                    const std::vector<Definition>& definitions, int order);

struct ChainTable {
  /// From order 0 on.
  std::vector<Answer> derivatives;
  std::vector<std::string> warnings;
};

/// The same by the chain rule, if the function or a definition holds G. Otherwise it is empty.
std::optional<ChainTable> differentiate_with_grossone(Driver& driver, const Site& site,
                                                      const std::string& function,
                                                      const std::vector<Definition>& definitions,
                                                      int order);

}  // namespace grossone::calc
