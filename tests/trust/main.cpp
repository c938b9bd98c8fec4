// trust_campaign: judges generated problems, or a table's. Exit status 1 if any is wrong or stalls.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdio>

#include "emu/error.hpp"
#include "host/base/jobs/pool.hpp"
#include "host/base/text/source.hpp"
#include "tests/trust/case_table.hpp"
#include "tests/trust/generator.hpp"
#include "tests/trust/tally.hpp"

namespace grossone::trust {
namespace {

constexpr const char* kUsage =
    "usage: trust_campaign [--seed N] [--problems N] [--table FILE] [--shard I/N] [--only INDEX] "
    "[--kind NAME] [--budget INSTRUCTIONS]";

struct Request {
  std::uint64_t seed = 1;
  std::uint64_t problems = 10'000;
  std::uint64_t budget = kGeneratedBudget;
  std::optional<std::vector<Problem>> table;
  Shard shard;
  std::optional<std::uint64_t> only;
  std::set<std::string> kinds;
};

std::uint64_t whole_number(const std::string& text) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) throw InputError("not a whole number: " + text);
  return value;
}

Request read_request(const std::vector<std::string>& words) {
  if (words.size() % 2 != 0) throw InputError(kUsage);
  Request request;
  for (std::size_t i = 0; i < words.size(); i += 2) {
    const std::string& value = words[i + 1];
    if (words[i] == "--seed") {
      request.seed = whole_number(value);
    } else if (words[i] == "--problems") {
      request.problems = whole_number(value);
    } else if (words[i] == "--table") {
      request.table = read_cases(read_text(value));
      request.problems = request.table->size();
    } else if (words[i] == "--budget") {
      request.budget = whole_number(value);
    } else if (words[i] == "--shard") {
      request.shard = parse_shard(value);
    } else if (words[i] == "--kind") {
      request.kinds.insert(value);
    } else if (words[i] == "--only") {
      request.only = whole_number(value);
    } else {
      throw InputError(kUsage);
    }
  }
  return request;
}

bool run(const Request& request) {
  Tally tally;
  std::uint64_t most_instructions = 0;
  const std::uint64_t end = request.only ? *request.only + 1 : request.problems;
  for (std::uint64_t index = request.only.value_or(0); index < end; ++index) {
    if (!request.shard.holds(index)) continue;
    const Problem problem =
        request.table ? request.table->at(index) : generate(request.seed, index);
    const auto is_wanted = [&](const std::string& kind) { return request.kinds.contains(kind); };
    if (!request.kinds.empty() && std::ranges::none_of(problem.kinds, is_wanted)) continue;
    const Judgement judgement = judge(problem, request.budget);
    tally.add(problem, judgement.verdict);
    most_instructions = std::max(most_instructions, judgement.instructions);
    if (judgement.verdict == Verdict::right && !request.only) continue;
    fmt::print("{}\n", describe(problem, judgement));
    std::fflush(stdout);
  }
  fmt::print("{}The longest finished run took {} instructions.\n", tally.table(),
             most_instructions);
  return tally.trustworthy();
}

}  // namespace
}  // namespace grossone::trust

int main(int argc, char** argv) {
  try {
    return grossone::trust::run(grossone::trust::read_request({argv + 1, argv + argc})) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
