#include "host/model/networks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/model/ode_lines.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

struct Form {
  std::string_view name;
  Network::Kind kind;
  /// A letter for each argument: edge, size, reach, weights, sources (i), root (u), partner (v) and
  /// function.
  std::string_view arguments;
};

constexpr Form kForms[] = {
    {"conv", Network::Kind::conv, "enrwu"},     {"fconv", Network::Kind::conv, "enrwuvf"},
    {"mmult", Network::Kind::mmult, "rnwu"},    {"fmmult", Network::Kind::mmult, "rnwuvf"},
    {"sparse", Network::Kind::sparse, "nrwiu"}, {"fsparse", Network::Kind::sparse, "nrwiuvf"},
    {"fftcon", Network::Kind::fftcon, "enwu"},
};

Network::Edge take_edge(Tokens& tokens) {
  const char letter = lower_case(tokens.peek().text)[0];
  if (letter != 'e' && letter != 'p' && letter != 'z' && letter != '0') {
    throw tokens.expected("'even', 'periodic' or 'zero'");
  }
  tokens.take();
  if (letter == 'e') return Network::Edge::even;
  return letter == 'p' ? Network::Edge::periodic : Network::Edge::zero;
}

std::int64_t take_count(Tokens& tokens) {
  const std::int64_t count = index_value(tokens.peek().text).value_or(0);
  if (count < 1 || count > kMaxArrayLength) {
    throw tokens.expected(fmt::format("a whole number from 1 to {}", kMaxArrayLength));
  }
  tokens.take();
  return count;
}

void take_argument(char letter, Tokens& tokens, Network& network) {
  switch (letter) {
    case 'e': network.edge = take_edge(tokens); break;
    case 'n': network.size = take_count(tokens); break;
    case 'r': network.reach = take_count(tokens); break;
    case 'w': network.weights = tokens.expect_name(); break;
    case 'i': network.sources = tokens.expect_name(); break;
    case 'u': network.root = tokens.expect_name(); break;
    case 'v': network.partner = tokens.expect_name(); break;
    default: network.function = tokens.expect_name();
  }
}

std::int64_t wrapped(std::int64_t index, std::int64_t size) { return (index % size + size) % size; }

/// The input that a convolution finds at `index`, or -1.
std::int64_t neighbour(const Network& network, std::int64_t index) {
  const std::int64_t size = network.size;
  if (network.edge == Network::Edge::periodic) return wrapped(index, size);
  if (network.edge == Network::Edge::zero) return index < size ? index : -1;
  index = std::abs(index);
  if (index >= 2 * size) return -1;
  return index < size ? index : std::abs(2 * size - 2 - index);
}

/// The weight of an input that lies `distance` before the element. The table's middle is distance
/// 0.
std::int64_t fft_weight(const Network& network, std::int64_t distance) {
  if (network.edge != Network::Edge::periodic) return network.size + distance;
  const std::int64_t half = network.size / 2;
  distance = wrapped(distance, network.size);
  return distance <= half ? half + distance : distance - half - 1;
}

}  // namespace

std::vector<Network::Link> Network::links(std::int64_t element) const {
  std::vector<Link> list;
  if (kind == Kind::conv) {
    for (std::int64_t j = -reach; j <= reach; ++j) {
      const std::int64_t input = neighbour(*this, element + j);
      if (input >= 0) list.push_back({j + reach, input});
    }
  } else if (kind == Kind::fftcon) {
    for (std::int64_t j = 0; j < size; ++j) list.push_back({fft_weight(*this, element - j), j});
  } else {
    for (std::int64_t j = 0; j < reach; ++j) list.push_back({element * reach + j, j});
  }
  return list;
}

Network parse_network(Tokens& tokens) {
  const Token& name = tokens.expect_name();
  tokens.expect("=");
  const Token& word = tokens.expect_name();
  const std::string key = lower_case(word.text);
  const auto* form = std::ranges::find_if(
      kForms, [&](const Form& entry) { return key.starts_with(entry.name.substr(0, 4)); });
  if (form == std::end(kForms)) {
    throw unsupported(word.place, "special arrays of this kind", word.text);
  }
  Network network{name.text, name.place, form->kind};
  for (std::size_t i = 0; i < form->arguments.size(); ++i) {
    tokens.expect(i == 0 ? "(" : ",");
    take_argument(form->arguments[i], tokens, network);
  }
  tokens.expect(")");
  tokens.accept(";");
  tokens.expect_end();
  if (network.kind == Network::Kind::fftcon && network.edge == Network::Edge::even) {
    throw Fault{word.place, "fftcon is 'periodic' or 'zero'"};
  }
  return network;
}

}  // namespace grossone::model
