#include "host/solver/conserved_sums.hpp"

#include <algorithm>

#include "host/base/text/rational.hpp"
#include "host/compiler/sensitivity/tangents.hpp"
#include "host/compiler/watches.hpp"
#include "host/model/exact_values.hpp"

namespace grossone {
namespace {

/// The weights are kept in full, and each step goes through them.
constexpr std::size_t kMostWeights = 1024;
constexpr std::size_t kMostSummed = 256;
/// An expression that would have more terms is left as it is.
constexpr std::size_t kMostTerms = 64;
/// In limbs of the numbers that the elimination writes: a few milliseconds.
constexpr std::int64_t kMostEffort = 100'000;

template <class Key>
using Combination = std::map<Key, mpq_class>;

/// target += factor * other. Returns the effort.
template <class Key>
std::int64_t add_multiple(Combination<Key>& target, const mpq_class& factor,
                          const Combination<Key>& other) {
  std::size_t limbs = 0;
  for (const auto& [key, value] : other) {
    const mpq_class& sum = target[key] += factor * value;
    limbs += mpz_size(sum.get_num_mpz_t()) + mpz_size(sum.get_den_mpz_t());
    if (sum == 0) target.erase(key);
  }
  return static_cast<std::int64_t>(limbs);
}

/// Its factors in order, each a node, or the negative of one for a divisor.
using Monomial = std::vector<std::int64_t>;
using Polynomial = Combination<Monomial>;
using Weights = Combination<std::uint32_t>;

/// Multiplies expressions out, as far as they are sums, products and quotients.
class Expander {
 public:
  explicit Expander(const Graph& graph) : graph_(graph), values_(graph), forms_(graph.size()) {}

  std::vector<Polynomial> of(const std::vector<NodeId>& roots) {
    std::vector<bool> needed(graph_.size());
    for (const NodeId root : roots) needed[root] = true;
    for (NodeId id = graph_.size(); id-- > 0;) {
      for (int i = 0; needed[id] && is_expanded(graph_[id].op) && i < arity(graph_[id].op); ++i) {
        needed[graph_[id].inputs.at(i)] = true;
      }
    }
    for (NodeId id = 0; id < graph_.size(); ++id) {
      if (needed[id]) forms_[id] = expand(id).value_or(Polynomial{{{id + 1L}, 1}});
    }
    std::vector<Polynomial> result;
    for (const NodeId root : roots) result.push_back(forms_[root]);
    return result;
  }

 private:
  static bool is_expanded(Op op) {
    return op == Op::negate || op == Op::power || (op >= Op::add && op <= Op::divide);
  }

  std::optional<Polynomial> expand(NodeId id) {
    Polynomial result;
    if (const auto value = graph_.constant(id) ? values_.of(id) : std::nullopt) {
      add_multiple(result, *value, {{{}, 1}});
      return result;
    }
    const Op op = graph_[id].op;
    if (!is_expanded(op)) return std::nullopt;
    const Polynomial& a = forms_[graph_[id].inputs[0]];
    const Polynomial& b = forms_[graph_[id].inputs[1]];
    if (op == Op::multiply) return product(a, b);
    if (op == Op::divide) return product(a, reciprocal(graph_[id].inputs[1]));
    if (op == Op::power) return power(a, values_.of(graph_[id].inputs[1]).value_or(0));
    if (a.size() > kMostSummed) return std::nullopt;
    if (op != Op::negate) result = a;
    add_multiple(result, op == Op::add ? 1 : -1, op == Op::negate ? a : b);
    return result;
  }

  [[nodiscard]] Polynomial reciprocal(NodeId id) const {
    if (forms_[id].size() != 1) return {{{-(id + 1L)}, 1}};
    auto [factors, coefficient] = std::pair<Monomial, mpq_class>(*forms_[id].begin());
    for (std::int64_t& factor : factors) factor = -factor;
    return {{factors, 1 / coefficient}};
  }

  static std::optional<Polynomial> power(const Polynomial& base, const mpq_class& exponent) {
    if (!compiler::is_low_power(exponent) || exponent.get_den() != 1) return std::nullopt;
    std::optional<Polynomial> result = base;
    for (int k = 1; result && k < exponent; ++k) result = product(*result, base);
    return result;
  }

  static std::optional<Polynomial> product(const Polynomial& a, const Polynomial& b) {
    if (a.size() * b.size() > kMostTerms) return std::nullopt;
    Polynomial result;
    for (const auto& [left, x] : a) {
      for (const auto& [right, y] : b) {
        Monomial factors = left;
        factors.insert(factors.end(), right.begin(), right.end());
        if (factors.size() > kMostTerms) return std::nullopt;
        std::ranges::sort(factors);
        add_multiple(result, x, {{factors, y}});
      }
    }
    return result;
  }

  const Graph& graph_;
  model::ExactValues values_;
  std::vector<Polynomial> forms_;
};

/// Gaussian elimination, one row at a time. Each row carries the weights that made it.
template <class Key>
class Elimination {
 public:
  /// If the row depends on those before it, returns the weights of a combination that is zero.
  std::optional<Weights> add(Combination<Key> row, Weights weights) {
    while (!row.empty() && effort_ < kMostEffort) {
      const auto [entry, is_new] = rows_.try_emplace(row.begin()->first, row, weights);
      if (is_new) break;
      const auto& [other, other_weights] = entry->second;
      const mpq_class factor = -row.begin()->second / other.begin()->second;
      effort_ += add_multiple(row, factor, other) + add_multiple(weights, factor, other_weights);
    }
    return row.empty() ? std::optional(std::move(weights)) : std::nullopt;
  }

 private:
  std::map<Key, std::pair<Combination<Key>, Weights>> rows_;
  std::int64_t effort_ = 0;
};

std::vector<Weights> basis_of_sums(const Model& model) {
  std::vector<NodeId> slopes;
  for (std::size_t i = 0; i < sensitivity::own_states(model); ++i) {
    slopes.push_back(model.states[i].slope);
  }
  if (slopes.size() < 2 || slopes.size() > kMostSummed) return {};
  std::vector<Polynomial> forms = Expander(model.graph).of(slopes);
  for (const Event& event : model.events) {
    for (const Event::Assignment& change : event.assignments) {
      if (change.state < forms.size()) forms[change.state].clear();
    }
  }
  Elimination<Monomial> elimination;
  std::vector<Weights> basis;
  for (std::uint32_t i = 0; i < forms.size(); ++i) {
    if (forms[i].empty()) continue;
    if (auto weights = elimination.add(forms[i], {{i, 1}})) basis.push_back(std::move(*weights));
  }
  return basis;
}

/// Adds what is left of two sums when a variable that they share is taken out.
void add_differences(std::vector<Weights>& sums) {
  const std::size_t count = sums.size();
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t l = 0; l < k && sums.size() < kMostSummed; ++l) {
      for (const auto& [variable, weight] : Weights(sums[l])) {
        if (!sums[k].contains(variable)) continue;
        Weights rest = sums[k];
        add_multiple(rest, -rest.at(variable) / weight, sums[l]);
        sums.push_back(std::move(rest));
      }
    }
  }
}

ConservedSum with_total(const Weights& weights, const Model& model, model::ExactValues& values) {
  mpq_class largest = 0;
  for (const auto& [variable, weight] : weights)
    largest = std::max<mpq_class>(largest, abs(weight));
  ConservedSum sum{.total = 0};
  add_multiple(sum.weights, 1 / largest, weights);
  for (const auto& [variable, weight] : sum.weights) {
    const std::optional<mpq_class> initial = values.of(model.states[variable].initial);
    if (!initial) sum.total.reset();
    if (sum.total) *sum.total += weight * *initial;
  }
  return sum;
}

}  // namespace

// A sum is kept to the rounding of its largest term, so a small one must not be left to be the
// difference of two large ones.
std::vector<ConservedSum> find_conserved_sums(const Model& model) {
  std::vector<Weights> all = basis_of_sums(model);
  add_differences(all);
  model::ExactValues values(model.graph);
  std::multimap<std::tuple<bool, mpq_class, std::size_t>, ConservedSum> ranked;
  for (const Weights& weights : all) {
    const ConservedSum sum = with_total(weights, model, values);
    ranked.emplace(std::tuple(!sum.total, mpq_class(abs(sum.total.value_or(0))), weights.size()),
                   sum);
  }
  Elimination<std::uint32_t> elimination;
  std::vector<ConservedSum> chosen;
  for (auto& [rank, sum] : ranked) {
    if (!elimination.add(sum.weights, {})) chosen.push_back(std::move(sum));
  }
  return chosen;
}

void define_conserved_sums(JobBuilder& builder, const Model& model, const Machine& machine) {
  const std::size_t room = std::min<std::size_t>(kMostWeights, machine.data_records / 8);
  std::vector<std::string> weights;
  std::vector<std::string> totals;
  for (const ConservedSum& sum : find_conserved_sums(model)) {
    const std::size_t first = weights.size();
    if (first + model.states.size() > room) break;
    if (sum.total && !nearest_digit(machine.format, *sum.total)) continue;
    weights.resize(first + model.states.size(), "0");
    for (const auto& [variable, weight] : sum.weights) weights[first + variable] = weight.get_str();
    totals.push_back(sum.total ? sum.total->get_str() : "G");
  }
  builder.define("kSums", totals.size());
  if (totals.empty()) return;
  builder.define_records("ode_sum_weights", weights);
  builder.define_records("ode_sum_totals", totals);
}

}  // namespace grossone
