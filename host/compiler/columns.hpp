// What the aux columns need, if they may lack a value or read a switch that the solution slides on.
#pragma once

#include "host/compiler/switches.hpp"

namespace grossone::compiler {

struct ColumnSurvey {
  /// It has an operation that is not defined everywhere; and one such that is a constant.
  bool may_fail = false;
  bool constant_may_fail = false;
  bool reads_relay = false;
};

/// After find_switches. Empty if the columns, each by itself, would take too much code.
std::vector<ColumnSurvey> survey_columns(const Rewriter& rewriter, std::span<const Handle> columns,
                                         std::span<const Switch> switches);

/// The same values, with logarithms that also take an infinitesimal.
std::vector<Handle> with_limit_logs(Rewriter& rewriter, std::span<const Handle> values);

}  // namespace grossone::compiler
