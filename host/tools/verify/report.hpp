// What a regression found. Reports of shards, and of single programs, add up.
#pragma once

#include <map>

#include "host/tools/verify/campaign.hpp"

namespace grossone::verify {

inline constexpr int kReportVersion = 1;

struct Report {
  /// What was asked for, of all shards together.
  std::uint64_t seed = 0;
  std::uint64_t programs = 0;
  std::vector<std::string> machines;
  /// Their `route_names`, which tell a merge what digit bins there are. Older reports have none.
  std::set<std::string> digit_routes;

  /// By number, without their bins.
  std::map<std::uint64_t, Verdict> verdicts;
  std::set<std::string> bins;
  /// Why the regression is no pass even if every verdict is: it was cut short, say. Else empty.
  std::string error;

  void add(Verdict verdict);
  /// Throws InputError if the other is of another regression, or has a program that this has.
  void merge(const Report& other, const std::string& name);
  [[nodiscard]] std::size_t failures() const;
  [[nodiscard]] std::set<std::string> all_bins() const;
  [[nodiscard]] std::vector<std::string> missed_bins() const;
};

std::string report_json(const Report& report);
/// Throws InputError.
Report parse_report(std::string_view text, const std::string& name);
/// The report's `error` is one more test case, so that no reader takes the file for a pass.
std::string report_junit(const Report& report);
/// A line for each machine, and the totals.
std::string report_summary(const Report& report);

}  // namespace grossone::verify
