// XPPAUT's `special` arrays. Each element is a sum of neighbours, with weights from a table.
#pragma once

#include "host/model/formula.hpp"

namespace grossone::model {

struct Network {
  enum class Kind : std::uint8_t { conv, fftcon, mmult, sparse };
  /// What a convolution finds beyond the ends of its array.
  enum class Edge : std::uint8_t { zero, even, periodic };

  /// The weight with this place in the table multiplies the input with this index. In a sparse
  /// array, the table `sources` has that index, at the weight's place.
  struct Link {
    std::int64_t weight = 0;
    std::int64_t input = 0;
  };

  std::string name;
  Place place = 0;
  Kind kind = Kind::conv;
  Edge edge = Edge::zero;
  std::int64_t size = 0;
  /// The inputs of each element; for `conv`, those on either side.
  std::int64_t reach = 0;
  /// Tables.
  Token weights;
  Token sources;
  /// The first input.
  Token root;
  /// If there is a `function`, it is applied to each input and the element's own `partner`.
  Token partner;
  Token function;

  [[nodiscard]] std::vector<Link> links(std::int64_t element) const;
};

/// Reads what follows the keyword. Throws Fault.
Network parse_network(Tokens& tokens);

}  // namespace grossone::model
