// The programs that an ensemble's members run.
//
// Most members share one, which reads the varied values as inputs. But the reader and the compiler
// make use of some values: a zero drops noise or an idle term, a whole exponent makes a product,
// and a sum needs its bounds. A member with such a value runs a program that holds it, as a single
// run with --set would.
#pragma once

#include <mutex>

#include "host/model/exact_values.hpp"
#include "host/solver/ensemble/grid.hpp"

namespace grossone::ensemble {

struct Compiled {
  Problem problem;
  Job job;
  /// The target's, with the memories that the job needs.
  Machine machine;
  /// For each axis, whether its value is compiled in.
  std::vector<bool> held;

  [[nodiscard]] std::vector<std::string> warnings() const;
};

class Programs {
 public:
  /// `settings.open` names the axes, whose `input` and `column` this fills in. Throws InputError.
  Programs(ModelSource source, Settings settings, Target target, Grid& grid);

  [[nodiscard]] const Compiled& common() const { return common_->compiled; }
  /// For a member with these values. Any thread may ask. Throws InputError.
  std::shared_ptr<const Compiled> of(std::span<const Bits> values);

 private:
  /// For each axis, the decimal that is compiled in, or nothing.
  using Holds = std::vector<std::string>;

  struct Entry {
    Compiled compiled;
    /// The constants that depend on an input, in order.
    std::vector<NodeId> varied;
    std::optional<model::ExactValues> exact;
    /// Those of them that are exponents, and those that choose between branches with noise.
    std::vector<NodeId> exponents;
    std::vector<NodeId> choices;
  };

  [[nodiscard]] Problem read(const Holds& holds) const;
  [[nodiscard]] Holds needed_holds(std::span<const Bits> values) const;
  [[nodiscard]] std::shared_ptr<Entry> compile(const Holds& holds, Problem problem) const;
  std::vector<NodeId> telling_constants(Entry& entry, std::span<const Bits> values) const;
  [[nodiscard]] std::optional<std::size_t> axis_of(const Model& model, const Node& input) const;
  bool hold_more(Entry& entry, std::span<const Bits> values, Holds& holds) const;

  ModelSource source_;
  Settings settings_;
  Target target_;
  std::shared_ptr<Entry> common_;
  std::mutex mutex_;
  std::map<Holds, std::shared_ptr<Entry>> entries_;
};

}  // namespace grossone::ensemble
